// The table of data flows is checked against the exact CPU.
import { expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { asFlags, Flag } from '../../../src/hardware/chips/i8080/alu.js';
import { CycleStatus } from '../../../src/hardware/chips/i8080/bus.js';
import { I8080 } from '../../../src/hardware/chips/i8080/cpu.js';
import { DATA_FLOWS, differences, Reg, writtenBy } from '../../../src/hardware/chips/i8080/data-flow.js';
import { OPCODES } from '../../../src/hardware/chips/i8080/opcodes.js';

/** Runs one opcode. Every other read gives `data`. */
function step(code, registers, data) {
  const cycles = { addresses: [], stored: [] };
  const cpu = new I8080({
    read(status, address) {
      cycles.addresses.push(address);
      return status === CycleStatus.FETCH ? code : data;
    },
    write(status, address, byte) {
      cycles.addresses.push(address);
      if (status !== CycleStatus.STACK_WRITE) cycles.stored.push(byte);
    },
    hold: () => 0,
    interrupt: () => false,
  });
  cpu.setRegisters(registers);
  cpu.step();
  const after = cpu.registers;
  return { after, stored: cycles.stored.join(), steered: [...cycles.addresses, after.pc].join() };
}

const noise = randomBytes(1, 400);
const SAMPLES = Array.from({ length: 12 }, (_, n) => {
  const [a, f, b, c, d, e, h, l, data, change] = noise.subarray(10 * n);
  return { registers: { a, f: asFlags(f), b, c, d, e, h, l, sp: 0x8000, pc: 0x100 }, data, change: change | 1 };
});

function changed(registers, name, change) {
  const key = name.toLowerCase();
  return key in registers
    ? { ...registers, [key]: registers[key] ^ change }
    : { ...registers, f: registers.f ^ Flag[name] };
}

/** What one register or flag is seen to affect, in a few samples. */
function effectsOf(code, name) {
  const effects = { reaches: 0, stores: false, steers: false };
  for (const { registers, data, change } of SAMPLES.slice(0, 4)) {
    const [one, other] = [registers, changed(registers, name, change)].map((start) => step(code, start, data));
    effects.reaches |= differences(one.after, other.after);
    effects.stores ||= one.stored !== other.stored;
    effects.steers ||= one.steered !== other.steered;
  }
  return effects;
}

const nameOf = ({ mnemonic, fixed }) => `${mnemonic} ${fixed.join(',')}`;

test('an instruction changes only the registers that the table says it writes', () => {
  const changesMore = ({ code }) =>
    SAMPLES.some(({ registers, data }) => differences(registers, step(code, registers, data).after) & ~writtenBy(code));
  expect(OPCODES.filter(changesMore).map(nameOf)).toEqual([]);
});

test.each(Object.keys(Reg))('%s affects only what the table says', (name) => {
  const bit = Reg[name];
  const isWrong = ({ code, mnemonic }) => {
    const { moves, steers, stores } = DATA_FLOWS[code];
    const effects = effectsOf(code, name);
    const kept = bit & ~writtenBy(code);
    const allowed = moves.reduce((bits, [to, from]) => (from & bit ? bits | to : bits), kept);
    // SPHL steers only later stack accesses.
    const steersNow = mnemonic !== 'SPHL' && (steers & bit) !== 0;
    return (
      (effects.reaches & ~allowed) !== 0 || effects.stores !== ((stores & bit) !== 0) || effects.steers !== steersNow
    );
  };
  expect(OPCODES.filter(isWrong).map(nameOf)).toEqual([]);
});

test.each([
  ['XRA A', 0xaf, 0],
  ['SUB A', 0x97, 0],
  ['CMP A', 0xbf, 0],
  ['SBB A', 0x9f, Reg.CY],
  ['ORA A', 0xb7, Reg.A],
  ['ADD B', 0x80, Reg.A | Reg.B],
  ['ADI', 0xc6, Reg.A],
])('%s depends on no more than it must', (_, code, sources) => {
  expect(DATA_FLOWS[code].moves.reduce((bits, [, from]) => bits | from, 0)).toBe(sources);
});

test('the table names no source that the CPU does not use', () => {
  const hasUnusedSource = ({ code }) =>
    Object.keys(Reg).some((name) =>
      DATA_FLOWS[code].moves.some(
        ([to, from]) => from & Reg[name] && to !== 0 && (effectsOf(code, name).reaches & to) === 0,
      ),
    );
  // Arithmetic is left out, because a few samples can miss a carry.
  const loads = OPCODES.filter(({ mnemonic }) => /^(MOV|MVI|LXI|LDA|LDAX|LHLD|IN|XCHG|STC|CMA|CMC)$/.test(mnemonic));
  expect(loads.filter(hasUnusedSource).map(nameOf)).toEqual([]);
});
