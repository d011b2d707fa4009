// The Debugger tab.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { hex } from '../../../core/text-format.js';
import { Scroller } from '../scroller.js';
import { Block, Pairs, submitted, type ViewProps } from '../widgets.js';
import { WIDE } from '../window-size.js';
import { Disassembly } from './disassembly.js';
import { RegisterStrip } from './register-strip.js';
import { StepButtons } from './step-buttons.js';

export function DebuggerView({ bench }: ViewProps): JSX.Element {
  const [answer, setAnswer] = useState('');
  const inspection = bench.frame?.inspection;

  const command = async (event: SubmitEvent): Promise<void> => {
    const form = event.currentTarget as HTMLFormElement;
    const said = await bench.ask('command', submitted(event).line);
    setAnswer(said ?? '');
    if (said !== undefined) form.reset();
  };

  return (
    <>
      {!WIDE.matches && <StepButtons bench={bench} />}
      {(!WIDE.matches || bench.toolsSize === 'full') && <RegisterStrip bench={bench} />}
      {bench.replaying !== undefined && (
        <p class="caption">This is the run of {bench.replaying}. Step back to see how it came here.</p>
      )}
      <div class="debugger-parts">
        <Disassembly bench={bench} />
        {inspection && (
          <div class="columns">
            <Block title="Stack">
              <div class="split">
                <pre>{inspection.stack.map(({ address, value }) => `${hex(address, 4)}  ${value}`).join('\n')}</pre>
                <pre>{inspection.calls.join('\n') || 'no calls open'}</pre>
              </div>
            </Block>
            <Block title="Watch and change">
              <form class="row" onSubmit={command}>
                <input
                  type="text"
                  name="line"
                  class="grow"
                  aria-label="Debugger command"
                  placeholder="watch 3D00 if A > 5, set B = 1, help"
                  autocomplete="off"
                />
                <button type="submit">Do</button>
              </form>
              {answer && (
                <Scroller label="The command's answer" class="answer">
                  <pre>{answer}</pre>
                </Scroller>
              )}
              <ul class="plain">
                {inspection.watchpoints.map(({ id, text }) => (
                  <li key={id} class="row">
                    <span class="grow">{text}</span>
                    <button
                      type="button"
                      class="link"
                      aria-label={`Remove: ${text}`}
                      onClick={() => bench.ask('command', `delete ${id}`)}
                    >
                      Remove
                    </button>
                  </li>
                ))}
              </ul>
            </Block>
            {Object.entries(inspection.chips).map(([chip, rows]) => (
              <Block key={chip} title={chip}>
                <Pairs rows={rows} />
              </Block>
            ))}
          </div>
        )}
      </div>
    </>
  );
}
