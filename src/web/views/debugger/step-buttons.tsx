// The buttons that step.

import type { JSX } from 'preact';
import type { ViewProps } from '../widgets.js';
import { WIDE } from '../window-size.js';

/** A step is one source line. It is one instruction if the PC has no line, or while the disassembly is shown. */
export function StepButtons({ bench }: ViewProps): JSX.Element {
  const { frame } = bench;
  const isOnDisassembly = WIDE.matches
    ? bench.tool === 'Debugger' && bench.toolsSize !== 'folded'
    : bench.view === 'Debugger';
  const byLine = frame?.place !== undefined && !isOnDisassembly;
  const moves: [string, string, () => unknown][] = [
    ['Reverse', 'Run backwards to the last breakpoint, or to the start', () => bench.ask('reverse')],
    ['Step back', 'Undo one step', () => bench.ask('back', byLine)],
    ['Cycle', 'Run one machine cycle', () => bench.ask('cycle')],
    ['Step', 'Step, into calls', () => bench.ask('go', byLine ? 'line' : 'step')],
    ['Over', 'Step, over calls', () => bench.ask('go', byLine ? 'over-line' : 'over')],
    ['Out', 'Run until this routine returns', () => bench.ask('go', 'out')],
    ['Continue', 'Run to the next breakpoint', () => bench.ask('go', 'continue')],
  ];
  return (
    <div class="row stepper">
      <div class="segments">
        {moves.map(([name, title, move]) => (
          <button key={name} type="button" title={title} disabled={!frame} onClick={move}>
            {name}
          </button>
        ))}
      </div>
      <span class="note" role="status">
        {frame?.live && frame.note}
      </span>
    </div>
  );
}
