// The debugger's commands that move the machine, and the words for where it has stopped.

import { printable } from '../../core/text-format.js';
import type { Stop } from '../../machine/run-options.js';
import { describeRegisters } from '../trace/register-text.js';
import type { Command, Context } from './command.js';
import { amount } from './command.js';
import type { Debugger } from './debugger.js';
import type { Goal } from './goals.js';
import { listInstructions } from './list-instructions.js';
import type { Work } from './step-back.js';

export const MOST_STEPS = 1_000_000;

/** The line that says where the machine is. */
export function describePlace({ machine, symbols }: Debugger): string {
  const { pc, halted, interrupted } = machine.internals.board.cpu.state;
  const [{ text }] = listInstructions(machine, symbols, pc, 1);
  const place = symbols.placeOf(pc);
  let state = halted ? '  (halted)' : '';
  if (interrupted) state = '  (an interrupt comes first)';
  const entry = symbols.code.get(pc);
  const statement = entry?.compiled && entry.text ? `  ${printable(entry.text)}` : '';
  const source = place ? `   ; ${place.file ?? 'line'}:${place.line}${statement}` : '';
  return `${symbols.describe(pc)}  ${text}${source}${state}\n${describeRegisters(machine.registers)}`;
}

export function describeStop({ pause }: Debugger, stop: Stop): string | undefined {
  if (stop === 'break' && pause.warning) return `Stopped at a warning of kind ${pause.warning.kind}.`;
  if (stop === 'break')
    return pause.reason === 'beginning'
      ? 'This is the beginning of the history.'
      : pause.hit && `Stopped at ${pause.hit.text}`;
  return {
    idle: 'The machine is waiting for input.',
    halt: 'The CPU has halted for good.',
    time: 'Stopped.',
  }[stop];
}

export function showStop({ debug, say }: Context, stop: Stop): void {
  const why = stop === 'idle' ? 'The machine is waiting for input; use "type".' : describeStop(debug, stop);
  say([why, describePlace(debug)].filter(Boolean).join('\n'));
}

export const stepping =
  (goal: Goal): Command['act'] =>
  async (argument, context) => {
    const { debug } = context;
    let stop: Stop = 'break';
    if (goal === 'out') debug.refuseOutsideCall();
    for (let left = amount(argument, 1, MOST_STEPS); left > 0; left--) {
      debug.aim(goal);
      stop = await context.run();
      if (stop !== 'break' || debug.pause.hit || debug.pause.warning) break;
      if (left > 1 && (await context.interrupted?.())) {
        stop = 'time';
        break;
      }
    }
    showStop(context, stop);
  };

/** If the user interrupts, the machine is left where it was. */
export async function goBack(context: Context, work: Work): Promise<void> {
  const { history } = context.debug;
  const { position } = history;
  while (!work.next().done) {
    if (!(await context.interrupted?.())) continue;
    history.seek(position);
    return showStop(context, 'time');
  }
  showStop(context, 'break');
}
