// The page's frame and tabs.
import type { JSX } from 'preact';
import { VIEWS, type View } from '../workbench.js';
import { Analyser } from './analyser/analyser-view.js';
import { BoardView } from './board/board-view.js';
import { CodeView } from './code/code-view.js';
import { ConsoleView } from './console/console-view.js';
import { DebuggerView } from './debugger/debugger-view.js';
import { Devices } from './devices/devices-view.js';
import { Projects } from './projects/projects-view.js';
import { Toolbar } from './toolbar.js';
import { WarningsPanel } from './warnings-panel.js';
import { dropOn, roveAmong, type ViewProps } from './widgets.js';

const PANELS: Record<View, (props: ViewProps) => JSX.Element> = {
  Board: BoardView,
  Code: CodeView,
  Debugger: DebuggerView,
  Analyser,
  Projects,
};

export function App({ bench }: ViewProps): JSX.Element {
  const { view, notice } = bench;
  const Panel = PANELS[view];
  return (
    <div class="page" {...dropOn(bench, 'anywhere')}>
      <Toolbar bench={bench} />
      <main>
        <div class="machine-side">
          <ConsoleView bench={bench} />
          <WarningsPanel bench={bench} />
          <Devices bench={bench} />
        </div>
        <div class="work-side">
          <div class="tabs" role="tablist" aria-label="Views" onKeyDown={roveAmong('[role=tab]')}>
            {VIEWS.map((name) => (
              <button
                key={name}
                type="button"
                role="tab"
                id={`tab-${name}`}
                aria-selected={name === view}
                aria-controls="panel"
                tabIndex={name === view ? 0 : -1}
                onFocus={() => bench.update({ view: name })}
                onClick={() => bench.update({ view: name })}
              >
                {name}
              </button>
            ))}
          </div>
          <div id="panel" class={`panel ${view.toLowerCase()}`} role="tabpanel" aria-labelledby={`tab-${view}`}>
            <Panel bench={bench} />
          </div>
        </div>
        <div role="alert">
          {notice && (
            <div class={notice.isError ? 'notice error' : 'notice'}>
              <p>{notice.text}</p>
              <button type="button" onClick={() => bench.update({ notice: undefined })}>
                Dismiss
              </button>
            </div>
          )}
        </div>
      </main>
    </div>
  );
}
