// Slips in flags, jumps, calls and the stack.

import { Reg } from '../../../hardware/chips/i8080/data-flow.js';
import { runsOn } from '../../symbols/routines.js';
import type { Slip } from './slip.js';
import { asOperation, LOW_HALF, NEARBY, replace } from './slip.js';

const OPPOSITES: Readonly<Record<string, string>> = {
  Z: 'NZ',
  NZ: 'Z',
  C: 'NC',
  NC: 'C',
  P: 'M',
  M: 'P',
  PE: 'PO',
  PO: 'PE',
};
const UNSIGNED: Readonly<Record<string, string>> = { M: 'C', P: 'NC' };
const PAIRS = [
  { name: 'BC', pushed: 'B', bits: Reg.B | Reg.C },
  { name: 'DE', pushed: 'D', bits: Reg.D | Reg.E },
  { name: 'HL', pushed: 'H', bits: Reg.H | Reg.L },
  { name: 'A', pushed: 'PSW', bits: Reg.A },
];

const flagsNotSet: Slip = (statement, program) => {
  const before = program.beside(statement, -1);
  if (!statement.opcode?.conditional || !before?.opcode) return [];
  const { mnemonic, fixed } = before.opcode;
  const why = `${mnemonic} sets no flags`;
  const adding = (...tests: string[]): ReturnType<typeof replace> =>
    replace(statement, [...tests, statement.text], why, true);
  const low = LOW_HALF[fixed[0]];
  if ((mnemonic === 'DCX' || mnemonic === 'INX') && low) return [adding(`MOV A,${fixed[0]}`, `ORA ${low}`)];
  if (mnemonic === 'IN') return ['ANI 01H', 'ANI 02H', 'ORA A'].map((test) => adding(test));
  if (['LDA', 'LDAX', 'CMA'].includes(mnemonic) || (mnemonic === 'MOV' && fixed[0] === 'A')) return [adding('ORA A')];
  if ((mnemonic !== 'INR' && mnemonic !== 'DCR') || !/^.N?C$/.test(statement.operation)) return [];
  const others = [
    statement.operation.replace(/C$/, 'Z'),
    statement.operation.replace(/N?C$/, (end) => (end === 'C' ? 'M' : 'P')),
  ];
  return others.map((other) =>
    replace(statement, [asOperation(statement, other)], `${mnemonic} does not change the carry`, true),
  );
};

/** An instruction between a comparison and its jump has changed the flags. */
const flagsSpoilt: Slip = (statement, program) => {
  const [test, jump] = [program.beside(statement, -1), program.beside(statement, 1)];
  const { operation, operands } = statement;
  if (!test || !['CPI', 'CMP', 'ANI', 'ORA', 'DCR', 'SUI'].includes(test.operation) || !jump?.opcode?.conditional)
    return [];
  const why = `${operation} changes the flags before they are tested`;
  if (operation === 'XRA' && operands[0]?.toUpperCase() === 'A') return [replace(statement, ['MVI A,0'], why, true)];
  if (!['INR', 'DCR', 'DAD'].includes(operation)) return [];
  return [
    {
      changes: [
        { statement: test, to: [statement.text] },
        { statement, to: [test.text] },
      ],
      why,
      isLikely: true,
    },
  ];
};

const wrongCondition: Slip = (statement) => {
  if (!statement.opcode?.conditional) return [];
  const [kind, condition] = [statement.operation[0], statement.operation.slice(1)];
  const on = (other: string, why: string): ReturnType<typeof replace> =>
    replace(statement, [asOperation(statement, kind + other)], why);
  const fact = /C$/.test(condition) ? '. A comparison sets the carry if A is the smaller' : '';
  const guesses = [on(OPPOSITES[condition], `The test may be the wrong way round${fact}`)];
  if (UNSIGNED[condition])
    guesses.push(on(UNSIGNED[condition], 'The sign is only bit 7 of the result. The carry compares whole bytes'));
  return guesses;
};

const missingReturn: Slip = (statement, program) => {
  const { opcode, line, text } = statement;
  const next = line.address + line.bytes.length;
  const isAtEnd = program.routines.has(next) || program.isInTable(next) || !program.symbols.code.has(next);
  if (!opcode || !runsOn(opcode) || (!isAtEnd && program.symbols.labelAt(next) === undefined)) return [];
  // A label that a later jump goes back to is the top of a loop.
  if (!isAtEnd && program.between(next, next + NEARBY).some((one) => one.opcode?.flow === 'jump' && one.value === next))
    return [];
  return [
    replace(statement, [text, 'RET'], `The CPU runs on from there into ${program.symbols.describe(next)}`, isAtEnd),
  ];
};

const missingPop: Slip = (statement, program) => {
  const { opcode, operation, line, text } = statement;
  const pair = opcode?.flow === 'return' ? program.pushedAt(line.address) : undefined;
  if (!opcode || !pair) return [];
  const to = opcode.conditional
    ? [`J${OPPOSITES[operation.slice(1)]} $+5`, `POP ${pair}`, 'RET']
    : [`POP ${pair}`, text];
  return [replace(statement, to, `That return would take what PUSH ${pair} has left on the stack`, true)];
};

const jumpForCall: Slip = (statement, program) => {
  if (statement.operation === 'CALL') {
    const returnsToCode =
      !program.routines.has(statement.line.address + 3) && program.symbols.code.has(statement.line.address + 3);
    return returnsToCode
      ? []
      : [replace(statement, [asOperation(statement, 'JMP')], 'A CALL leaves its return address on the stack')];
  }
  const next = program.beside(statement, 1);
  // Nothing can reach an instruction that follows a JMP and has no label.
  const isDead = next?.opcode !== undefined && program.symbols.labelAt(next.line.address) === undefined;
  if (statement.operation !== 'JMP' || !program.routines.has(statement.value)) return [];
  return [replace(statement, [asOperation(statement, 'CALL')], 'A JMP does not come back', isDead)];
};

/** The loop goes back too far, and so runs its own set-up again. */
const loopHoldsSetUp: Slip = (statement, program) => {
  const { opcode, value, line, operation } = statement;
  if (opcode?.flow !== 'jump' || value >= line.address || line.address - value > NEARBY) return [];
  const [first, ...rest] = program.between(value, line.address);
  if (!first || !['LXI', 'MVI', 'LHLD', 'PUSH', 'XRA'].includes(first.operation)) return [];
  return rest.slice(0, 3).map(({ line: { address } }) => {
    const target = program.symbols.labelAt(address) ?? `$-${line.address - address}`;
    return replace(
      statement,
      [`${operation} ${target}`],
      `The loop runs "${first.text.replace(/\s+/, ' ')}" again each time round`,
    );
  });
};

const popsInWrongOrder: Slip = (statement, program) => {
  const next = program.beside(statement, 1);
  if (statement.operation !== 'POP' || next?.operation !== 'POP') return [];
  const changes = [
    { statement, to: [next.text] },
    { statement: next, to: [statement.text] },
  ];
  return [{ changes, why: 'The last pair that was pushed must be popped first', isLikely: true }];
};

/** One guess for each routine and pair, at its first call. */
const unsavedPair: Slip = (statement, program) => {
  if (statement.operation !== 'CALL') return [];
  const calls = program.statements.filter(({ operation, value }) => operation === 'CALL' && value === statement.value);
  const changed = program.changedBy(statement.value);
  return PAIRS.flatMap(({ name, pushed, bits }) => {
    const needy = calls.filter(({ line }) => program.isLive(bits & changed, line.address + 3));
    if (needy[0] !== statement) return [];
    const [routine] = statement.operands;
    const { file, line } = statement.line;
    return {
      changes: needy.map((call) => ({ statement: call, to: [`PUSH ${pushed}`, call.text, `POP ${pushed}`] })),
      summary: `${name} saved across the call of ${routine} at ${file}:${line}${needy.length > 1 ? ', and its others' : ''}`,
      why: `${routine} changes ${name}, which its caller still needs. Use PUSH ${pushed} and POP ${pushed}, there or in ${routine}`,
    };
  });
};

export const FLOW_SLIPS: readonly Slip[] = [
  flagsNotSet,
  flagsSpoilt,
  wrongCondition,
  missingReturn,
  missingPop,
  jumpForCall,
  loopHoldsSetUp,
  popsInWrongOrder,
  unsavedPair,
];
