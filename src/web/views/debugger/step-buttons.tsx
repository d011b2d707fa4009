// The buttons that step, and the strip of registers.
import type { JSX } from 'preact';
import { Flag } from '../../../chips/i8080/alu.js';
import { hex } from '../../../core/text-format.js';
import { FLAG_NAMES } from '../../../trace/register-text.js';
import type { ViewProps } from '../widgets.js';

/** The buttons that move the machine: by source lines in the editor, and by instructions in the debugger. */
export function StepButtons({ bench, byLine }: ViewProps & { byLine: boolean }): JSX.Element {
  const moves: [string, string, () => unknown][] = [
    ['Reverse', 'Run backwards to the last breakpoint', () => bench.ask('reverse')],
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
          <button key={name} type="button" title={title} disabled={!bench.frame} onClick={move}>
            {name}
          </button>
        ))}
      </div>
      <span class="note" role="status">
        {bench.frame?.activity === 'paused' || bench.speed === 'cycle' ? bench.frame?.note : ''}
      </span>
    </div>
  );
}

export function RegisterStrip({ bench: { frame } }: ViewProps): JSX.Element | null {
  if (!frame) return null;
  const { a, f, b, c, d, e, h, l, sp, pc } = frame.registers;
  const bytes = Object.entries({ A: a, B: b, C: c, D: d, E: e, H: h, L: l }).map(([name, value]) => [
    name,
    hex(value, 2),
  ]);
  const flags = FLAG_NAMES.map((name) => [name, f & Flag[name] ? '1' : '0']);
  const cells = (list: string[][], kind: string): JSX.Element[] =>
    list.map(([name, value]) => (
      <div key={name} class={kind} data-register={name}>
        <dt>{name}</dt>
        <dd>{value}</dd>
      </div>
    ));
  return (
    <dl class="registers">
      {cells([...bytes, ['SP', hex(sp, 4)], ['PC', hex(pc, 4)]], 'register')}
      {cells(flags, 'flag')}
      {cells([['states', frame.states.toLocaleString('en-US')]], 'count')}
    </dl>
  );
}
