// One instruction written for another that looks or sounds like it, and instructions that are often left out.

import { DATA_FLOWS, Reg, writtenBy } from '../../../hardware/chips/i8080/data-flow.js';
import type { Slip } from './slip.js';
import { asOperation, LOW_HALF, NEARBY, replace } from './slip.js';

/** Operations that take the same operands, and what tells them apart. */
const LOOK_ALIKES: readonly [string, string, string][] = [
  ['RLC', 'RAL', 'RAL goes through the carry, and RLC does not'],
  ['RRC', 'RAR', 'RAR goes through the carry, and RRC does not'],
  ['RLC', 'RRC', 'RLC goes left, and RRC goes right'],
  ['RAL', 'RAR', 'RAL goes left, and RAR goes right'],
  ['ADD', 'ADC', 'ADC adds the carry, and ADD does not'],
  ['ADI', 'ACI', 'ACI adds the carry, and ADI does not'],
  ['SUB', 'SBB', 'SBB takes the borrow, and SUB does not'],
  ['SUI', 'SBI', 'SBI takes the borrow, and SUI does not'],
  ['SUI', 'CPI', 'SUI changes A, and CPI does not'],
  ['SUB', 'CMP', 'SUB changes A, and CMP does not'],
  ['ANI', 'ORI', 'ANI clears bits, and ORI sets them'],
  ['ANA', 'ORA', 'ANA clears bits, and ORA sets them'],
  ['LDA', 'STA', 'LDA loads A, and STA stores it'],
  ['LHLD', 'SHLD', 'LHLD loads HL, and SHLD stores it'],
  ['LDAX', 'STAX', 'LDAX loads A, and STAX stores it'],
  ['XCHG', 'XTHL', 'XCHG exchanges HL with DE, and XTHL with the top of the stack'],
];
const IMMEDIATE: Readonly<Record<string, string>> = {
  MOV: 'MVI',
  CMP: 'CPI',
  ADD: 'ADI',
  ADC: 'ACI',
  SUB: 'SUI',
  SBB: 'SBI',
  ANA: 'ANI',
  ORA: 'ORI',
  XRA: 'XRI',
};
const PAIR_OF: Readonly<Record<string, string>> = { B: 'B', C: 'B', D: 'D', E: 'D', H: 'H', L: 'H' };
const PAIR_BITS: Readonly<Record<string, number>> = { B: Reg.B | Reg.C, D: Reg.D | Reg.E, H: Reg.H | Reg.L };

const lookAlike: Slip = (statement) =>
  LOOK_ALIKES.filter((pair) => pair.includes(statement.operation)).map(([one, other, why]) =>
    replace(statement, [asOperation(statement, one === statement.operation ? other : one)], why),
  );

const addressForValue: Slip = (statement, program) => {
  const { operation, operands, value, opcode } = statement;
  const data = program.dataAt(value);
  const why = 'LXI loads an address, and LHLD loads what is stored there';
  if (operation === 'LHLD')
    return [replace(statement, [`LXI H,${operands[0]}`], why, (data?.reserved ?? data?.bytes.length) !== 2)];
  if (operation === 'LXI' && opcode?.fixed[0] === 'H' && value > 0xff)
    return [replace(statement, [`LHLD ${operands[1]}`], why, program.isWord(value))];
  if (operation === 'LDA' && value <= 0xff && !data)
    return [
      replace(statement, [`MVI A,${operands[0]}`], 'LDA loads from an address, and MVI loads the number itself', true),
    ];
  const last = operands.at(-1) ?? '';
  return IMMEDIATE[operation] && !/^[A-EHLM]$/i.test(last)
    ? [
        replace(
          statement,
          [asOperation(statement, IMMEDIATE[operation])],
          `${operation} takes ${last} as the number of a register`,
          true,
        ),
      ]
    : [];
};

const wrongMove: Slip = (statement) => {
  if (statement.operation !== 'MOV' || !statement.opcode) return [];
  const [to, from] = statement.opcode.fixed;
  const guesses = [replace(statement, [`MOV ${from},${to}`], 'MOV copies from its second operand to its first')];
  const why = 'M is the byte that HL points at';
  if (to === 'A' && PAIR_OF[from] === 'H') guesses.push(replace(statement, ['MOV A,M'], why));
  if (from === 'A' && PAIR_OF[to] === 'H') guesses.push(replace(statement, ['MOV M,A'], why));
  return guesses;
};

const wrongWidth: Slip = (statement) => {
  const { operation } = statement;
  const register = statement.opcode?.fixed[0] ?? '';
  const [single, double] = /^IN[RX]$/.test(operation) ? ['INR', 'INX'] : ['DCR', 'DCX'];
  const why = `${single} changes one register, and ${double} a whole pair`;
  if (operation === single && PAIR_OF[register]) return [replace(statement, [`${double} ${PAIR_OF[register]}`], why)];
  if (operation === single && register === 'M')
    return [replace(statement, [`${double} H`], `${single} M changes the byte that HL points at`)];
  if (operation !== double || !LOW_HALF[register]) return [];
  return operation === 'DCX'
    ? [register, LOW_HALF[register]].map((half) => replace(statement, [`DCR ${half}`], why))
    : [];
};

/** A read or a write through a pair, which nothing near it moves on. */
const pointerNotMoved: Slip = (statement, program) => {
  const { opcode, operation, text, line } = statement;
  const steers = opcode && operation !== 'PCHL' && operation !== 'SPHL' ? DATA_FLOWS[opcode.code].steers : 0;
  const pair = Object.keys(PAIR_BITS).find((name) => PAIR_BITS[name] === steers);
  if (!pair) return [];
  const back = program
    .between(line.address, line.address + NEARBY)
    .find((one) => one.opcode?.flow === 'jump' && one.value <= line.address);
  const loop = back ? program.between(back.value, back.line.address) : [];
  const isStuck = loop.length > 0 && loop.every(({ line: { bytes } }) => !(writtenBy(bytes[0]) & steers));
  const guess = replace(statement, [text, `INX ${pair}`], 'The pointer does not move on by itself', isStuck);
  return isStuck || program.beside(statement, 1)?.operation !== 'INX' ? [guess] : [];
};

const wrongIndex: Slip = (statement, program) => {
  const pair = statement.opcode?.fixed[0] ?? '';
  if (statement.operation !== 'DAD' || (pair !== 'B' && pair !== 'D')) return [];
  const before = [-1, -2, -3, -4, -5].flatMap((offset) => program.beside(statement, offset)?.opcode ?? []);
  const isHighSet = before.some(({ code }) => writtenBy(code) & Reg[pair]);
  const doubled = replace(statement, [statement.text, statement.text], 'Each entry of a table of words has two bytes');
  const why = 'DAD adds the whole pair, so its high byte must be set';
  return isHighSet ? [doubled] : [replace(statement, [`MVI ${pair},0`, statement.text], why, true), doubled];
};

const decimalAdjust: Slip = (statement, program) => {
  const { operation, text, opcode } = statement;
  const next = program.beside(statement, 1)?.operation;
  const isIncrement = operation === 'INR' && opcode?.fixed[0] === 'A';
  if (next === 'DAA' && isIncrement)
    return [replace(statement, ['ADI 1'], 'INR leaves the carry as it was, and DAA uses it', true)];
  if (next === 'DAA' && (operation === 'DCR' || (operation === 'SUI' && statement.value === 1)))
    return [replace(statement, ['ADI 99H'], 'The DAA of an 8080 works only after an addition', true)];
  return next !== 'DAA' && (isIncrement || /^(AD[DCI]|ACI)$/.test(operation))
    ? [replace(statement, [text, 'DAA'], 'A sum in BCD needs DAA')]
    : [];
};

const lostCarry: Slip = (statement, program) => {
  const [to, from] = statement.opcode?.fixed ?? [];
  const high = PAIR_OF[to];
  const isLowHalf = statement.operation === 'MOV' && from === 'A' && LOW_HALF[high] === to;
  if (!isLowHalf || !/^AD[DI]$/.test(program.beside(statement, -1)?.operation ?? '')) return [];
  const carry = ['MVI A,0', `ADC ${high}`, `MOV ${high},A`];
  return [replace(statement, [statement.text, ...carry], `The carry from ${to} must be added to ${high}`, true)];
};

const staleCarry: Slip = (statement) =>
  ['RAL', 'RAR', 'ADC', 'SBB'].includes(statement.operation)
    ? [replace(statement, ['ORA A', statement.text], `${statement.operation} takes in the carry, and ORA A clears it`)]
    : [];

export const INSTRUCTION_SLIPS: readonly Slip[] = [
  lookAlike,
  addressForValue,
  wrongMove,
  wrongWidth,
  pointerNotMoved,
  wrongIndex,
  decimalAdjust,
  lostCarry,
  staleCarry,
];
