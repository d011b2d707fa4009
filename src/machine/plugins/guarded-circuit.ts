// Guards the timers, wires and state that a plugin's part takes from its circuit. Each object here belongs to that part
// alone, so its methods are replaced in place, and the built-in parts pay nothing for the checks.

import type { Circuit, Fields } from '../../core/circuit.js';
import { NEVER, type Timer, type TimerKind } from '../../core/scheduler.js';
import { type Level, SETTLING_ROUNDS, type Signal } from '../../core/signal.js';
import { count, describeValue, listOf, quote } from '../../core/text-format.js';
import type { PluginCalls } from './plugin-calls.js';

/** Far more than any chain of events that ends, and few enough to take some milliseconds. */
const MOST_FIRINGS_AT_ONE_TICK = 10_000;
/** Nearly eight years. Much later, a number could no longer count single ticks. */
const LAST_TICK = 2 ** 52;
const TIMER_KINDS: readonly TimerKind[] = ['work', 'periodic', 'reminder'];

export function guardCircuit(circuit: Circuit, calls: PluginCalls): Circuit {
  const [scope, timer, wire, wires, state, afterLoad] = [
    circuit.scope.bind(circuit),
    circuit.timer.bind(circuit),
    circuit.wire.bind(circuit),
    circuit.wires.bind(circuit),
    circuit.state.bind(circuit),
    circuit.afterLoad.bind(circuit),
  ];
  circuit.scope = (name): Circuit => guardCircuit(scope(name), calls);
  circuit.timer = (name, fire): Timer => {
    if (typeof name !== 'string') throw new TypeError('a timer takes a name, and then a function');
    const role = `its timer ${describeValue(name)}`;
    const guarded = calls.guard(role, fire);
    let tick = NEVER;
    let firings = 0;
    // The debugger goes over the same tick again and again.
    afterLoad(() => {
      tick = NEVER;
    });
    const made = timer(name, () => {
      firings = circuit.now === tick ? firings + 1 : 1;
      tick = circuit.now;
      if (firings > MOST_FIRINGS_AT_ONE_TICK) {
        const reason = `it fired ${count(MOST_FIRINGS_AT_ONE_TICK, 'time')} at one tick, and never lets time pass`;
        throw calls.fault(role, `${reason}. Start it with a delay of at least 1 tick`, fire);
      }
      guarded();
    });
    return guardStarts(made, name, circuit);
  };
  circuit.wire = (name, level): Signal => guardSignal(wire(name, level), `its wire ${describeValue(name)}`, calls);
  circuit.wires = (name, levels): Signal<number> =>
    guardSignal(wires(name, levels), `its wires ${describeValue(name)}`, calls);
  circuit.state = <T extends object>(initial: T & NoInfer<Fields<T>>): T => {
    if (typeof initial !== 'object' || initial === null)
      throw new TypeError(`state takes an object, not ${describeValue(initial)}`);
    const declared = new Error();
    circuit.beforeSave(() => {
      const [key, value] = Object.entries(initial).find(([, field]) => !canBeSaved(field)) ?? [];
      if (key === undefined) return;
      const reason = `${quote(key)} is ${describeValue(value)}. A field holds a number, a boolean, text or a list of numbers`;
      throw calls.fault('its state', reason, undefined, declared);
    });
    return state<T>(initial);
  };
  circuit.afterLoad = (refresh): void => afterLoad(calls.guard('its afterLoad handler', refresh));
  circuit.advanceTo = (): never => {
    throw new Error('only the machine moves time on. Start a timer');
  };
  return circuit;
}

function canBeSaved(field: unknown): boolean {
  return typeof field !== 'object' || Array.isArray(field) || ArrayBuffer.isView(field);
}

function guardStarts(timer: Timer, name: string, circuit: Circuit): Timer {
  const startAt = timer.startAt.bind(timer);
  const checked = (ticks: unknown): number => {
    if (typeof ticks === 'number' && !Number.isNaN(ticks)) return ticks;
    throw new TypeError(`the timer ${describeValue(name)} needs a number of ticks, not ${describeValue(ticks)}`);
  };
  timer.startAt = (tick, kind = 'work'): void => {
    if (!TIMER_KINDS.includes(kind))
      throw new TypeError(
        `the kind of the timer ${describeValue(name)} must be ${listOf(TIMER_KINDS)}, not ${describeValue(kind)}`,
      );
    startAt(checked(tick) < LAST_TICK ? tick : NEVER, kind);
  };
  timer.start = (ticks, kind): void => timer.startAt(circuit.now + checked(ticks), kind);
  return timer;
}

/** `what` is, for example, "its interrupt line". */
export function guardSignal<T extends Level>(signal: Signal<T>, what: string, calls: PluginCalls): Signal<T> {
  const watch = signal.watch.bind(signal);
  signal.watch = (watcher): (() => void) => watch(guardWatcher(watcher, () => signal.level, what, calls));
  return signal;
}

/** A signal stops announcing changes that never settle. For a plugin that would hide a fault, so it is reported. */
export function guardWatcher<T extends Level>(
  watcher: (level: T, before: T) => void,
  levelNow: () => T,
  what: string,
  calls: PluginCalls,
): (level: T, before: T) => void {
  const role = `the watcher of ${what}`;
  const guarded = calls.guard(role, watcher);
  let unsettled = 0;
  return (level, before) => {
    guarded(level, before);
    unsettled = levelNow() === level ? 0 : unsettled + 1;
    if (unsettled >= SETTLING_ROUNDS)
      throw calls.fault(role, 'each change causes another, and no time passes. Put a timer in the loop', watcher);
  };
}
