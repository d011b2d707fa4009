// The 8080's instruction table.

/** How an instruction leaves the PC. */
export type Flow = 'next' | 'jump' | 'call' | 'return' | 'computed' | 'halt';

/** The facts of one opcode, as the data sheet's instruction table gives them. */
export interface Opcode {
  code: number;
  mnemonic: string;
  /** Operands that are part of the opcode: registers, pairs and the number of a restart. */
  fixed: readonly string[];
  /** 2 with a byte of data, 3 with a word. */
  length: 1 | 2 | 3;
  /** With no waits; for a conditional call or return, when the condition fails. */
  states: number;
  statesTaken: number;
  flow: Flow;
  conditional: boolean;
  /** False for the twelve codes that Intel left unassigned. Each acts as the instruction named here. */
  documented: boolean;
}

export const REGISTERS = ['B', 'C', 'D', 'E', 'H', 'L', 'M', 'A'] as const;
const PAIRS = ['B', 'D', 'H', 'SP'];
const CONDITIONS = ['NZ', 'Z', 'NC', 'C', 'PO', 'PE', 'P', 'M'];
const ARITHMETIC = ['ADD', 'ADC', 'SUB', 'SBB', 'ANA', 'XRA', 'ORA', 'CMP'];
const IMMEDIATE = ['ADI', 'ACI', 'SUI', 'SBI', 'ANI', 'XRI', 'ORI', 'CPI'];
const ACCUMULATOR = ['RLC', 'RRC', 'RAL', 'RAR', 'DAA', 'CMA', 'STC', 'CMC'];
const ALIASES: readonly [alias: number, of: number][] = [
  ...[0x08, 0x10, 0x18, 0x20, 0x28, 0x30, 0x38].map((code): [number, number] => [code, 0x00]),
  [0xcb, 0xc3],
  [0xd9, 0xc9],
  [0xdd, 0xcd],
  [0xed, 0xcd],
  [0xfd, 0xcd],
];

function buildTable(): Opcode[] {
  const table: Opcode[] = new Array(256);
  const add = (code: number, text: string, length: 1 | 2 | 3, states: number, more: Partial<Opcode> = {}): void => {
    const [mnemonic, ...fixed] = text.split(' ');
    const plain = { flow: 'next', conditional: false, documented: true } as const;
    table[code] = { code, mnemonic, fixed, length, states, statesTaken: states, ...plain, ...more };
  };
  REGISTERS.forEach((register, n) => {
    const y = n << 3;
    const memory = register === 'M';
    REGISTERS.forEach((source, z) => {
      add(0x40 | y | z, `MOV ${register} ${source}`, 1, memory || source === 'M' ? 7 : 5);
      add(0x80 | y | z, `${ARITHMETIC[n]} ${source}`, 1, source === 'M' ? 7 : 4);
    });
    add(0x04 | y, `INR ${register}`, 1, memory ? 10 : 5);
    add(0x05 | y, `DCR ${register}`, 1, memory ? 10 : 5);
    add(0x06 | y, `MVI ${register}`, 2, memory ? 10 : 7);
    add(0x07 | y, ACCUMULATOR[n], 1, 4);
    add(0xc0 | y, `R${CONDITIONS[n]}`, 1, 5, { statesTaken: 11, flow: 'return', conditional: true });
    add(0xc2 | y, `J${CONDITIONS[n]}`, 3, 10, { flow: 'jump', conditional: true });
    add(0xc4 | y, `C${CONDITIONS[n]}`, 3, 11, { statesTaken: 17, flow: 'call', conditional: true });
    add(0xc6 | y, IMMEDIATE[n], 2, 7);
    add(0xc7 | y, `RST ${n}`, 1, 11, { flow: 'call' });
  });
  PAIRS.forEach((pair, n) => {
    const p = n << 4;
    add(0x01 | p, `LXI ${pair}`, 3, 10);
    add(0x03 | p, `INX ${pair}`, 1, 5);
    add(0x09 | p, `DAD ${pair}`, 1, 10);
    add(0x0b | p, `DCX ${pair}`, 1, 5);
    add(0xc1 | p, `POP ${pair === 'SP' ? 'PSW' : pair}`, 1, 10);
    add(0xc5 | p, `PUSH ${pair === 'SP' ? 'PSW' : pair}`, 1, 11);
    if (n < 2) add(0x02 | p, `STAX ${pair}`, 1, 7);
    if (n < 2) add(0x0a | p, `LDAX ${pair}`, 1, 7);
  });
  add(0x00, 'NOP', 1, 4);
  add(0x22, 'SHLD', 3, 16);
  add(0x2a, 'LHLD', 3, 16);
  add(0x32, 'STA', 3, 13);
  add(0x3a, 'LDA', 3, 13);
  add(0x76, 'HLT', 1, 7, { flow: 'halt' });
  add(0xc3, 'JMP', 3, 10, { flow: 'jump' });
  add(0xc9, 'RET', 1, 10, { flow: 'return' });
  add(0xcd, 'CALL', 3, 17, { flow: 'call' });
  add(0xd3, 'OUT', 2, 10);
  add(0xdb, 'IN', 2, 10);
  add(0xe3, 'XTHL', 1, 18);
  add(0xe9, 'PCHL', 1, 5, { flow: 'computed' });
  add(0xeb, 'XCHG', 1, 4);
  add(0xf3, 'DI', 1, 4);
  add(0xf9, 'SPHL', 1, 5);
  add(0xfb, 'EI', 1, 4);
  for (const [code, of] of ALIASES) table[code] = { ...table[of], code, documented: false };
  return table;
}

export const OPCODES: readonly Opcode[] = buildTable();

/** Where a jump, call or restart goes. `data` is the word after the opcode. */
export function targetOf(opcode: Opcode, data: number): number {
  return opcode.length === 1 ? opcode.code & 0x38 : data;
}

/** The three bytes of a JMP. */
export function jumpTo(address: number): number[] {
  return [0xc3, address & 0xff, address >> 8];
}
