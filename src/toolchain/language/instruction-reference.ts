// What each instruction does, in words. Lengths and states come from the opcode table.

import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { MNEMONICS } from '../asm/syntax.js';

export interface InstructionHelp {
  mnemonic: string;
  /** With its operands by kind, as in `MVI r,byte`. */
  form: string;
  meaning: string;
  /** The flags that it changes, or `none`. */
  flags: string;
  bytes: number;
  states: string;
}

const ALL = 'S, Z, AC, P and CY';
const LOGIC = 'S, Z and P; CY and AC are cleared';
const AND = 'S, Z, AC and P; CY is cleared';
const COUNT = 'S, Z, AC and P, but not CY';

// biome-ignore format: a table
const PLAIN: Readonly<Record<string, readonly [operands: string, meaning: string, flags?: string]>> = {
  MOV: ['to,from', 'Moves a copy of a register, or of M, which is the byte at HL'],
  MVI: ['r,byte', 'Loads a register, or M, with a number'],
  LXI: ['pair,word', 'Loads BC, DE, HL or SP with a number'],
  LDA: ['address', 'Loads A from memory'],
  STA: ['address', 'Stores A in memory'],
  LHLD: ['address', 'Loads L from the address, and H from the next'],
  SHLD: ['address', 'Stores L at the address, and H at the next'],
  LDAX: ['pair', 'Loads A from the address in BC or DE'],
  STAX: ['pair', 'Stores A at the address in BC or DE'],
  XCHG: ['', 'Exchanges HL and DE'],
  ADD: ['r', 'Adds a register, or M, to A', ALL],
  ADI: ['byte', 'Adds a number to A', ALL],
  ADC: ['r', 'Adds a register, or M, and the carry to A', ALL],
  ACI: ['byte', 'Adds a number and the carry to A', ALL],
  SUB: ['r', 'Subtracts a register, or M, from A', ALL],
  SUI: ['byte', 'Subtracts a number from A', ALL],
  SBB: ['r', 'Subtracts a register, or M, and the borrow from A', ALL],
  SBI: ['byte', 'Subtracts a number and the borrow from A', ALL],
  INR: ['r', 'Increments a register, or M: adds 1', COUNT],
  DCR: ['r', 'Decrements a register, or M: subtracts 1', COUNT],
  INX: ['pair', 'Increments a pair: adds 1'],
  DCX: ['pair', 'Decrements a pair: subtracts 1'],
  DAD: ['pair', 'Adds a pair to HL', 'CY'],
  DAA: ['', 'Adjusts A to two decimal digits, after an addition', ALL],
  ANA: ['r', 'ANDs A with a register, or M', AND],
  ANI: ['byte', 'ANDs A with a number', AND],
  XRA: ['r', 'Exclusive-ORs A with a register, or M', LOGIC],
  XRI: ['byte', 'Exclusive-ORs A with a number', LOGIC],
  ORA: ['r', 'ORs A with a register, or M', LOGIC],
  ORI: ['byte', 'ORs A with a number', LOGIC],
  CMP: ['r', 'Compares A with a register, or M: Z is set if they are equal, and CY if A is less', ALL],
  CPI: ['byte', 'Compares A with a number: Z is set if they are equal, and CY if A is less', ALL],
  RLC: ['', 'Rotates, or shifts, A left; bit 7 goes to bit 0 and to the carry', 'CY'],
  RRC: ['', 'Rotates, or shifts, A right; bit 0 goes to bit 7 and to the carry', 'CY'],
  RAL: ['', 'Rotates A left through the carry', 'CY'],
  RAR: ['', 'Rotates A right through the carry', 'CY'],
  CMA: ['', 'Complements A: inverts every bit'],
  CMC: ['', 'Complements the carry', 'CY'],
  STC: ['', 'Sets the carry', 'CY'],
  JMP: ['address', 'Jumps'],
  CALL: ['address', 'Pushes the address of the next instruction, and jumps'],
  RET: ['', 'Pops an address, and jumps to it'],
  RST: ['n', 'Calls address 8 times n. Every interrupt on this board is RST 7'],
  PCHL: ['', 'Jumps to the address in HL'],
  PUSH: ['pair', 'Saves BC, DE, HL or PSW on the stack. PSW is A and the flags'],
  POP: ['pair', 'Restores BC, DE, HL or PSW from the stack', 'none, but POP PSW loads them all'],
  XTHL: ['', 'Exchanges HL and the word on top of the stack'],
  SPHL: ['', 'Copies HL to SP'],
  IN: ['port', 'Reads a port into A'],
  OUT: ['port', 'Writes A to a port'],
  EI: ['', 'Enables interrupts, after the next instruction'],
  DI: ['', 'Disables interrupts'],
  HLT: ['', 'Halts until an interrupt or a reset'],
  NOP: ['', 'Does nothing'],
};

const CONDITIONS: Readonly<Record<string, string>> = {
  NZ: 'the result was not zero',
  Z: 'the result was zero',
  NC: 'the carry is clear',
  C: 'the carry is set',
  PO: 'the parity was odd',
  PE: 'the parity was even',
  P: 'the result was plus, with bit 7 clear',
  M: 'the result was minus, with bit 7 set',
};
const VERBS: Readonly<Record<string, string>> = { J: 'Jumps', C: 'Calls', R: 'Returns' };

function helpFor(mnemonic: string): InstructionHelp {
  const forms = OPCODES.filter((opcode) => opcode.documented && opcode.mnemonic === mnemonic);
  const { length, states, statesTaken } = forms.find(({ fixed }) => !fixed.includes('M')) ?? forms[0];
  const withM = forms.find(({ fixed }) => fixed.includes('M'));
  const conditional = [length === 3 ? 'address' : '', `${VERBS[mnemonic[0]]} if ${CONDITIONS[mnemonic.slice(1)]}`];
  const [operands, meaning, flags = 'none'] = PLAIN[mnemonic] ?? conditional;
  const more = withM ? `, or ${withM.states} with M` : '';
  return {
    mnemonic,
    form: `${mnemonic} ${operands}`.trim(),
    meaning: operands.startsWith('pair') ? `${meaning}. A pair is written by its first letter, as B for BC` : meaning,
    flags,
    bytes: length,
    states: `${states}${statesTaken === states ? more : `, or ${statesTaken} if it is taken`}`,
  };
}

export const INSTRUCTION_HELP: ReadonlyMap<string, InstructionHelp> = new Map(
  [...MNEMONICS].sort().map((mnemonic) => [mnemonic, helpFor(mnemonic)]),
);
