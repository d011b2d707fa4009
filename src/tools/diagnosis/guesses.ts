// The usual slips that a program may have, in the order in which to try them.

import type { Symbols } from '../symbols/symbols.js';
import { ProgramView } from './program-view.js';
import { FLOW_SLIPS } from './slips/flow-slips.js';
import { INSTRUCTION_SLIPS } from './slips/instruction-slips.js';
import { NUMBER_SLIPS } from './slips/number-slips.js';
import { PORT_SLIPS } from './slips/port-slips.js';
import type { Guess } from './slips/slip.js';

const SLIPS = [...PORT_SLIPS, ...FLOW_SLIPS, ...INSTRUCTION_SLIPS, ...NUMBER_SLIPS];
/** A rule looks through the whole program, so the time grows with the square of this. */
const MOST_STATEMENTS = 1500;
const MOST_REPEATS = 4;

/** `executed` is in the order in which the instructions first ran. The latest are the nearest to the failure. */
export function guessesFor(symbols: Symbols, executed: readonly number[]): Guess[] {
  const program = new ProgramView(symbols);
  const order = new Map(executed.map((address, n) => [address, n]));
  const rankOf = ({ opcode, line }: ProgramView['statements'][number]): number | undefined =>
    opcode ? order.get(line.address) : executed.length / 2;
  const suspects = program.statements.filter((statement) => rankOf(statement) !== undefined);
  suspects.sort((a, b) => (rankOf(b) as number) - (rankOf(a) as number));
  const guesses = suspects
    .slice(0, MOST_STATEMENTS)
    .flatMap((statement) => SLIPS.flatMap((slip) => slip(statement, program)));
  // An included file may come more than once.
  const keyOf = ({ changes }: Guess): string =>
    JSON.stringify(changes.map(({ statement: { line }, to }) => [line.file, line.line, to]));
  const distinct = [...new Map(guesses.map((guess) => [keyOf(guess), guess])).values()];
  return [...distinct, ...repeated(distinct)];
}

/** A writer who has a fact wrong makes the same slip wherever it matters. */
function repeated(guesses: readonly Guess[]): Guess[] {
  const groups = new Map<string, Guess[]>();
  for (const guess of guesses.filter(({ kind }) => kind !== undefined))
    groups.set(guess.kind as string, [...(groups.get(guess.kind as string) ?? []), guess]);
  return [...groups.values()]
    .filter(({ length }) => length > 1 && length <= MOST_REPEATS)
    .map((group) => ({ changes: group.flatMap(({ changes }) => changes), why: group[0].why }));
}
