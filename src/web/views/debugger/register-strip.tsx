// The registers and the flags, each of which a click changes.

import type { ComponentChildren, JSX } from 'preact';
import { Flag } from '../../../hardware/chips/i8080/alu.js';
import { FLAG_NAMES } from '../../../tools/trace/register-text.js';
import type { ViewProps } from '../widgets.js';
import { roveAmong } from '../widgets.js';
import { HexValue } from './hex-value.js';

export function RegisterStrip({ bench }: ViewProps): JSX.Element {
  const { frame } = bench;
  const { a = 0, f = 0, b = 0, c = 0, d = 0, e = 0, h = 0, l = 0, sp = 0, pc = 0 } = frame?.registers ?? {};
  const cell = (name: string, kind: string, contents: ComponentChildren): JSX.Element => (
    <div key={name} class={kind} data-register={name}>
      <dt>{name}</dt>
      <dd>{frame ? contents : '--'}</dd>
    </div>
  );
  const register = ([name, value]: [string, number]): JSX.Element =>
    cell(
      name,
      'register',
      <HexValue
        bench={bench}
        name={name}
        value={value}
        digits={name.length === 1 ? 2 : 4}
        onSet={(wanted) => bench.ask('setRegister', name, wanted)}
      />,
    );
  const flag = (name: (typeof FLAG_NAMES)[number]): JSX.Element => {
    const bit = Number((f & Flag[name]) !== 0);
    return cell(
      name,
      'flag',
      <button
        type="button"
        class="value"
        aria-label={`Flag ${name}: ${bit}`}
        onClick={() => bench.ask('setRegister', name, 1 - bit)}
      >
        {bit}
      </button>,
    );
  };
  return (
    <dl class="registers" onKeyDown={roveAmong('button')}>
      {Object.entries({ A: a, B: b, C: c, D: d, E: e, H: h, L: l, SP: sp, PC: pc }).map(register)}
      {FLAG_NAMES.map(flag)}
      {cell('states', 'count', frame?.states.toLocaleString('en-US'))}
    </dl>
  );
}
