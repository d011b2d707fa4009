// IN and OUT in generated code, by the port table.

import { BLUR, PORT_LAYOUT } from '../../core/port-table.js';
import { Trap } from '../../core/traps.js';
import {
  add,
  and,
  type Code,
  get,
  isZero,
  load,
  lt,
  mul,
  or,
  set,
  shl,
  shr,
  store,
  sub,
  type Value,
  when,
  xor,
} from './wasm-emitter.js';
import { At, Local } from './wasm-layout.js';

interface PortAccess {
  unless: Value;
  portWaits: Value;
  effect: Code;
}

type Table = keyof typeof PORT_LAYOUT;

const at = (table: Table): number => At.ports + PORT_LAYOUT[table];
const entry = (table: Table, port: Value): Value => load(1, at(table), port);

export function input(port: Value, mayBeTrapped: boolean): PortAccess {
  const polls = load(4, at('polls'));
  const isTrapped = mayBeTrapped ? and(entry('traps', port), Trap.INPUT) : 0;
  return {
    unless: or(or(isZero(entry('steady', port)), lt(polls, 2)), isTrapped),
    portWaits: entry('inputWaits', port),
    effect: [
      set(Local.A, or(entry('fixedBits', port), and(entry('latches', port), entry('latchedBits', port)))),
      store(4, at('polls'), 0, sub(polls, 1)),
    ],
  };
}

/** While the fast path runs, `shownAt` is kept as a value of LEFT, which must be up to date. */
export function output(port: Value, fetchWaits: Value, mayBeTrapped: boolean): PortAccess {
  const decoded = load(2, at('decoders'), shl(add(shl(entry('decoder', port), 8), get(Local.A)), 1));
  const mask = and(shr(decoded, 8), entry('writableBits', port));
  const target = entry('target', port);
  const latch = entry('latches', target);
  const changed = and(xor(latch, decoded), mask);
  const isTrapped = mayBeTrapped ? and(entry('traps', port), Trap.OUTPUT) : 0;
  const shown = and(changed, entry('shownBits', target));
  const wasSeen = lt(add(get(Local.LEFT), BLUR), load(4, at('shownAt')));
  const isNoticed = or(and(changed, entry('watchedBits', target)), mul(shown, wasSeen));
  return {
    unless: or(or(isZero(mask), isNoticed), isTrapped),
    portWaits: entry('outputWaits', port),
    effect: [
      when(shown, store(4, at('shownAt'), 0, sub(get(Local.LEFT), fetchWaits))),
      store(1, at('latches'), target, xor(latch, changed)),
    ],
  };
}
