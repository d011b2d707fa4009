import fc from 'fast-check';
import { OPCODES } from '../../src/hardware/chips/i8080/opcodes.js';

const where = (test) => OPCODES.filter((opcode) => opcode.documented && test(opcode)).map(({ code }) => code);
const WILD = ['SPHL', 'IN', 'OUT', 'POP', 'PUSH', 'XTHL', 'DI'];
const PLAIN = where(({ flow, mnemonic, fixed }) => flow === 'next' && !WILD.includes(mnemonic) && fixed[0] !== 'SP');
const BRANCHES = where(({ flow, length }) => length === 3 && flow !== 'next');
const RETURNS = where(({ flow }) => flow === 'return');

/**
 * Pieces of programs that loop, call, jump through registers and write over themselves, with a few wild bytes.
 * A `to` picks the start of some piece, once all are laid out.
 */
export const pieces = fc.array(
  fc.noBias(
    fc.record({
      kind: fc.integer({ min: 0, max: 99 }),
      pick: fc.nat(9999),
      to: fc.nat(9999),
      data: fc.nat(0xffff),
    }),
  ),
  { minLength: 12, maxLength: 90, size: 'max' },
);

/** Lays pieces out at `origin`. `places` are addresses worth reading and writing, and `ports` are ports. */
export function layOut(list, origin, places, ports) {
  const word = (value) => [value & 0xff, (value >> 8) & 0xff];
  const encode = (starts) =>
    list.map(({ kind, pick, to, data }) => {
      const one = (choices) => choices[pick % choices.length];
      const target = starts[to % list.length] ?? 0;
      const address = data % 8 === 0 ? target + (data % 3) : places[to % places.length] + (data % 5);
      if (kind < 58)
        return [one(PLAIN), ...word(OPCODES[one(PLAIN)].length === 3 ? address : data)].slice(
          0,
          OPCODES[one(PLAIN)].length,
        );
      if (kind < 72) return [one(BRANCHES), ...word(target)];
      if (kind < 77) return [one(RETURNS)];
      if (kind < 84) return [0xc5 | ((pick & 3) << 4), one([0x00, 0x00, 0xe3, 0x27]), 0xc1 | ((to & 3) << 4)];
      if (kind < 87) return [0x21, ...word(target), 0xe9];
      if (kind < 90) return [0x21, ...word(address)];
      if (kind < 93) return [0x3e, one(PLAIN), 0x32, ...word(target + (data & 1))];
      if (kind < 96) return [data & 1 ? 0xdb : 0xd3, one(ports)];
      return kind < 98 ? [one([0xfb, 0xfb, 0xf3, 0x76])] : [data & 0xff];
    });
  let at = origin;
  const starts = encode([]).map((bytes) => {
    at += bytes.length;
    return at - bytes.length;
  });
  return Uint8Array.from([...encode(starts).flat(), 0xc3, ...word(origin)]);
}
