// Slips in using the 8251 and the 8255s.

import {
  chipBaseOf,
  isBoardPort,
  isUsartControl,
  isUsartData,
  PPI_1,
  PPI_2,
  PPI_CONTROL,
  parallelPortAt,
  USART,
  USART_CONTROL,
  USART_DATA,
} from '../../../hardware/address-map.js';
import { Status } from '../../../hardware/chips/i8251-registers.js';
import { PORT_NAMES } from '../../../toolchain/disasm/known-names.js';
import type { ProgramView } from '../program-view.js';
import type { SourceStatement } from '../statements.js';
import type { Slip } from './slip.js';
import { asOperation, literal, replace } from './slip.js';

const READY_BITS = [Status.TxRDY, Status.RxRDY];
const WHICH_BIT = "In the 8251's status, TxRDY is 01H and RxRDY is 02H";
const WHICH_PORT = `The 8251 has its data at ${literal(USART_DATA)}, and its control and status at ${literal(USART_CONTROL)}`;

function readsStatus(statement: SourceStatement | undefined): boolean {
  return statement?.operation === 'IN' && isUsartControl(statement.value);
}

/** Whether an EQU's name is the operand of an instruction that passes the test. */
function isUsed(
  { line, operation, value }: SourceStatement,
  program: ProgramView,
  test: (user: SourceStatement) => boolean,
): boolean {
  const name = /[^\s:]+/.exec(line.text)?.[0].toUpperCase();
  return (
    operation === 'EQU' &&
    program.statements.some((user) => user.value === value && user.operands[0]?.toUpperCase() === name && test(user))
  );
}

function isPortAccess({ operation }: SourceStatement): boolean {
  return operation === 'IN' || operation === 'OUT';
}

function isMask(statement: SourceStatement, program: ProgramView): boolean {
  const isTest = (one: SourceStatement): boolean => one.operation === 'ANI' && readsStatus(program.beside(one, -1));
  return isTest(statement) || isUsed(statement, program, isTest);
}

function isPort(statement: SourceStatement, program: ProgramView): boolean {
  return isBoardPort(statement.value) && (isPortAccess(statement) || isUsed(statement, program, isPortAccess));
}

const wrongStatusBit: Slip = (statement, program) => {
  if (statement.operation === 'CPI' && readsStatus(program.beside(statement, -1))) {
    const jump = program.beside(statement, 1) as SourceStatement;
    const opposite = jump?.operation.replace(/N?Z$/, (ending) => (ending === 'Z' ? 'NZ' : 'Z'));
    const changes = [{ statement, to: [asOperation(statement, 'ANI')] }];
    const why = 'CPI compares the whole status, in which other bits may be set';
    const turned = jump ? [[...changes, { statement: jump, to: [asOperation(jump, opposite)] }]] : [];
    return [changes, ...turned].map((one) => ({ changes: one, why, isLikely: true }));
  }
  if (!isMask(statement, program)) return [];
  return READY_BITS.filter((mask) => mask !== statement.value).map((mask) =>
    replace(statement, [`${statement.operation} ${literal(mask)}`], WHICH_BIT, true),
  );
};

/** Two names that have each other's value. */
const crossedNames: Slip = (statement, program) => {
  const other = program.beside(statement, 1);
  if (statement.operation !== 'EQU' || other?.operation !== 'EQU') return [];
  const areMasks = isMask(statement, program) && isMask(other, program);
  if (!areMasks && !(isPort(statement, program) && isPort(other, program))) return [];
  const changes = [
    { statement, to: [other.text] },
    { statement: other, to: [statement.text] },
  ];
  return [{ changes, why: areMasks ? WHICH_BIT : describePort(statement.value), isLikely: true }];
};

function describePort(port: number): string {
  if (chipBaseOf(port) === USART) return WHICH_PORT;
  const number = parallelPortAt(port);
  const connector = chipBaseOf(port) === PPI_1 ? 'J1' : 'J2';
  return `${literal(port)} is ${number ? `port ${number}` : 'the control port of the 8255'}, on ${connector}`;
}

const wrongPort: Slip = (statement, program) => {
  if (!isPort(statement, program)) return [];
  const { value, operation } = statement;
  const base = chipBaseOf(value);
  const twin = value + (base === PPI_1 ? PPI_2 - PPI_1 : PPI_1 - PPI_2);
  const others = base === USART ? [USART_DATA + 1 - (value % 2)] : [base, base + 1, base + 2, base + PPI_CONTROL, twin];
  return others
    .filter((port) => port !== value && PORT_NAMES.has(port))
    .map((port) => replace(statement, [`${operation} ${literal(port)}`], describePort(value), base === USART));
};

const memoryForPort: Slip = (statement) => {
  const other = { STA: 'OUT', LDA: 'IN' }[statement.operation];
  return other && isBoardPort(statement.value)
    ? [replace(statement, [asOperation(statement, other)], 'The chips are ports, which only IN and OUT reach', true)]
    : [];
};

const wrongSense: Slip = (statement, program) => {
  const { operation, text, value } = statement;
  const why = 'A closed switch reads as 0, and most drivers invert';
  if (operation === 'CMA') return [replace(statement, [], why)];
  if (!isPortAccess(statement) || parallelPortAt(value) === undefined) return [];
  if (operation === 'IN')
    return program.beside(statement, 1)?.operation === 'CMA' ? [] : [replace(statement, [text, 'CMA'], why)];
  return program.beside(statement, -1)?.operation === 'CMA' ? [] : [replace(statement, ['CMA', text], why)];
};

const unmaskedParity: Slip = (statement, program) =>
  statement.operation === 'IN' && isUsartData(statement.value) && program.beside(statement, 1)?.operation !== 'ANI'
    ? [replace(statement, [statement.text, 'ANI 7FH'], 'A terminal may set bit 7 of a key, as its parity', true)]
    : [];

/** A poll of the status has left its result in A. */
const statusSent: Slip = (statement, program) => {
  const poll = [-3, -2].map((offset) => program.beside(statement, offset)).find(readsStatus);
  const jump = program.beside(statement, -1);
  if (statement.operation !== 'OUT' || !isUsartData(statement.value) || !poll || !jump?.opcode?.conditional) return [];
  const why = 'The poll of the status changes A, so the character must be kept elsewhere';
  const wait = [`IN ${literal(USART_CONTROL)}`, `ANI ${literal(Status.TxRDY)}`, 'JZ $-4'];
  const changes = [
    { statement: poll, to: ['PUSH PSW', ...wait] },
    ...program.between(poll.line.address + 1, jump.line.address).map((one) => ({ statement: one, to: [] })),
    { statement, to: ['POP PSW', statement.text] },
  ];
  const { file, line } = poll.line;
  return [
    { changes, why, isLikely: true, summary: `A saved across the poll at ${file}:${line}` },
    ...['B', 'C', 'D', 'E', 'M'].map((source) => replace(statement, [`MOV A,${source}`, statement.text], why)),
  ];
};

/** A key is read, with no wait for one. */
const unawaitedKey: Slip = (statement, program) => {
  const isPolled = [-2, -3, -4].some((offset) => readsStatus(program.beside(statement, offset)));
  if (statement.operation !== 'IN' || !isUsartData(statement.value) || isPolled) return [];
  const wait = [`IN ${literal(USART_CONTROL)}`, `ANI ${literal(Status.RxRDY)}`, 'JZ $-4'];
  return [
    replace(statement, [...wait, statement.text], 'The data port gives the last key again, unless RxRDY is awaited'),
  ];
};

const wrongControlWord: Slip = (statement, program) => {
  const out = program.beside(statement, 1);
  const isControl =
    out?.operation === 'OUT' &&
    chipBaseOf(out.value) !== USART &&
    isBoardPort(out.value) &&
    out.value % 4 === PPI_CONTROL;
  if (!out || !isControl || statement.operation !== 'MVI') return [];
  const word = statement.value;
  const as = (other: number, why: string): ReturnType<typeof replace> =>
    replace(statement, [`MVI A,${literal(other)}`], why);
  if (word & 0x80) return [replace(out, [], "Each mode word clears all of that 8255's outputs")];
  const setOrReset =
    'With bit 7 clear, this word sets or resets one bit of port C: bits 3-1 give its number, and bit 0 its value';
  return [
    as(word | 0x80, 'A mode word needs bit 7. Without it, the 8255 sets or resets one bit of port C'),
    ...(word < 0x10 ? [as(word ^ 1, setOrReset)] : []),
    // The number of the bit is written in bits 2-0, or is one too low.
    ...(word < 0x10 ? [word << 1, (word << 1) | 1, word + 2] : []).map((other, n) => ({
      ...as(other & 0xf, setOrReset),
      kind: `bit set ${n}`,
    })),
  ];
};

export const PORT_SLIPS: readonly Slip[] = [
  wrongStatusBit,
  crossedNames,
  wrongPort,
  memoryForPort,
  wrongSense,
  unmaskedParity,
  statusSent,
  unawaitedKey,
  wrongControlWord,
];
