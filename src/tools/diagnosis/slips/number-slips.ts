// Slips in writing a number, a text or a variable.

import { isText } from '../../../toolchain/asm/assembled-line.js';
import type { Slip } from './slip.js';
import { asOperation, NEARBY, replace } from './slip.js';

/** Outside quotes: a number with no H. `0D` and `1B` are numbers too, in decimal and in binary. */
const DECIMAL = /'[^']*'|"[^"]*"|(?<![\w$?@.])(\d{2,4}|\d[DB])(?![\w$])/gi;
const HEX_OF_DIGITS = /'[^']*'|"[^"]*"|(?<![\w$?@.])(\d{2,4})H(?![\w$])/gi;

/** The text once for each number that the pattern finds, with that number rewritten. */
function rewritten(text: string, pattern: RegExp, rewrite: (digits: string) => string): [string, string][] {
  return [...text.matchAll(pattern)].flatMap(({ 0: all, 1: digits, index }): [string, string][] =>
    digits === undefined || /^0*\d$/.test(digits)
      ? []
      : [[text.slice(0, index) + rewrite(digits) + text.slice(index + all.length), all]],
  );
}

const missingH: Slip = (statement) =>
  statement.operation === 'DS'
    ? []
    : rewritten(statement.text, DECIMAL, (digits) => `${digits}H`).map(([text, number]) =>
        replace(statement, [text], `${number} is not hex unless it ends in H`, true),
      );

const needlessH: Slip = (statement) =>
  rewritten(statement.text, HEX_OF_DIGITS, (digits) => digits).map(([text, number]) =>
    replace(statement, [text], `${number} is hex, which is ${Number.parseInt(number, 16)} in decimal`),
  );

const digitForCharacter: Slip = (statement) => {
  const { operation, operands } = statement;
  const last = operands.at(-1) ?? '';
  if (!['CPI', 'SUI', 'ADI', 'MVI'].includes(operation) || !/^(\d|'\d')$/.test(last)) return [];
  const digit = last.replaceAll("'", '');
  const other = [...operands.slice(0, -1), last === digit ? `'${digit}'` : digit];
  if (operation === 'MVI' && last === digit) return [];
  return [
    replace(statement, [`${operation} ${other.join(',')}`], `The character '${digit}' is 3${digit}H, and not ${digit}`),
  ];
};

const offByOne: Slip = (statement, program) => {
  const { operation, operands, line } = statement;
  const following = program.between(line.address, line.address + NEARBY);
  const isCount =
    operation === 'MVI' &&
    following.some((other) => other.operation === 'DCR' && other.opcode?.fixed[0] === statement.opcode?.fixed[0]);
  const isLimit = operation === 'CPI' && /^[JRC]N?C$/.test(program.beside(statement, 1)?.operation ?? '');
  if (!isCount && !isLimit) return [];
  const why = isLimit
    ? 'CPI sets the carry only if A is below its operand'
    : 'DCR and JNZ go round once for each count';
  const last = operands.at(-1) as string;
  const moved = (step: number): string =>
    /^\d+$/.test(last) ? `${Number(last) + step}` : `${last}${step > 0 ? '+1' : '-1'}`;
  return [1, -1].map((step) =>
    replace(statement, [`${operation} ${[...operands.slice(0, -1), moved(step)].join(',')}`], why),
  );
};

const missingEndMark: Slip = (statement, program) => {
  const { line, text } = statement;
  const next = program.beside(statement, 1)?.line;
  const goesOn = next?.kind === 'data' && program.symbols.labelAt(next.address) === undefined;
  const isInText = isText(line) || (line.kind === 'data' && isText(program.beside(statement, -1)?.line ?? line));
  if (!isInText || goesOn || line.bytes.at(-1) === 0) return [];
  return ['0', "'$'", '0FFH'].map((mark) =>
    replace(
      statement,
      [`${text},${mark}`],
      'The routine that reads this text stops only at its end mark',
      mark === '0',
    ),
  );
};

const tooLittleRoom: Slip = (statement, program) => {
  const { operation, line } = statement;
  if (operation === 'DW')
    return [replace(statement, [asOperation(statement, 'DB')], 'DW makes two bytes of each value')];
  if (operation !== 'DS' || !line.reserved) return [];
  if (program.isWord(line.address) && line.reserved === 1)
    return [replace(statement, ['DS 2'], 'LHLD and SHLD move two bytes, and so reach the next variable', true)];
  const why = 'The program uses more than this space: enlarge it, or limit what goes there';
  return line.reserved > 2 ? [replace(statement, [`DS ${4 * line.reserved}`], why)] : [];
};

export const NUMBER_SLIPS: readonly Slip[] = [
  missingH,
  needlessH,
  digitForCharacter,
  offByOne,
  missingEndMark,
  tooLittleRoom,
];
