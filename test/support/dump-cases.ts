// Sets of dumps for the placer: our own firmware, spread over parts, shuffled and spoilt, all from a seed.

import { readFileSync } from 'node:fs';
import { randomBytes } from '../../src/core/random.js';
import { assemble, flatten } from '../../src/index.js';

const SOURCES = [
  'firmware/monitor.asm',
  'firmware/monitor.asm',
  'firmware/diagnostic.asm',
  'examples/xmodem/xmodem.asm',
  'examples/stopwatch/stopwatch.asm',
  'examples/serial-echo/echo.asm',
];
const CARD_BASES = [0x8000, 0x9000, 0xc000, 0xe000];

function diceOf(seed) {
  const bytes = randomBytes(seed, 4096);
  let next = 0;
  const below = (limit) => ((bytes[next++] << 8) | bytes[next++]) % limit;
  const shuffled = (items) =>
    items
      .map((item) => [below(0x10000), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { below, shuffled, oneOf: (items) => items[below(items.length)] };
}

/** The lines before which code can move: a label that nothing runs into, past the vectors. */
function seamsOf(lines) {
  const first = lines.findLastIndex((line) => /^\sORG\s+0*(38H|0H?)\b/.test(line));
  const code = lines.map((text, n) => ({ text, n })).filter(({ text, n }) => n > first && /^[^;]*\w/.test(text));
  const ends = ({ text }) => /^\S*\s+(JMP|RET|PCHL)\b/.test(text);
  return code.filter(({ text }, n) => n > 0 && /^\w+:/.test(text) && ends(code[n - 1])).map(({ n }) => n);
}

/** Each part gets a run of routines, or the tables after them. One may also run over into the next. */
function spread(dice, file, size) {
  const lines = readFileSync(file, 'utf8')
    .split('\n')
    .filter((line) => !/^\sORG\s+03F/.test(line));
  const seams = dice.shuffled(seamsOf(lines)).slice(0, 1 + dice.below(3));
  const card = dice.oneOf(CARD_BASES);
  const free = dice.shuffled([2 * size, 3 * size, card, card + 2 * size]);
  const bases = dice.below(2) ? free : [size, 2 * size, 3 * size];
  for (const [n, seam] of seams.sort((a, b) => a - b).entries()) {
    const offset = dice.below(2) * dice.below(200);
    lines[seam] = `\tORG\t${bases[n] + offset}\n${lines[seam]}`;
  }
  const image = assemble(lines.join('\n'));
  const all = flatten(image, 0, 0x10000);
  // The diagnostic checks that the first kilobyte sums to 0.
  if (file.includes('diagnostic')) all[0x3ff] -= all.subarray(0, 0x400).reduce((sum, byte) => sum + byte, 0);
  return Array.from({ length: 0x10000 / size }, (_, n) => ({
    address: n * size,
    bytes: all.slice(n * size, (n + 1) * size),
  })).filter(({ bytes }) => bytes.some((byte) => byte !== 0xff));
}

function partsOf(dice) {
  const [file, size] = [dice.oneOf(SOURCES), dice.oneOf([1024, 1024, 2048])];
  for (;;) {
    try {
      return { file, parts: spread(dice, file, size) };
    } catch (error) {
      // A run of routines may be too long for its room.
      if (!/overlap|already|twice/.test(error.message)) throw error;
    }
  }
}

const crossed = (value, a, b) => (((value >> a) ^ (value >> b)) & 1 ? value ^ (1 << a) ^ (1 << b) : value);
const reversed = (byte) => crossed(crossed(crossed(crossed(byte, 0, 7), 1, 6), 2, 5), 3, 4);

/** Each gives what a reader with that fault makes of a part. */
const SPOILS = {
  sound: () => (bytes) => bytes,
  inverted: () => (bytes) => bytes.map((byte) => ~byte),
  reversed: () => (bytes) => bytes.map(reversed),
  'crossed data': (dice) => {
    const [a, b] = dice.shuffled([0, 1, 2, 3, 4, 5, 6, 7]);
    return (bytes) => bytes.map((byte) => crossed(byte, a, b));
  },
  'crossed address': (dice) => {
    const [a, b] = dice.shuffled([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    return (bytes) => bytes.map((_, at) => bytes[crossed(at, a, b)]);
  },
  repeated: () => (bytes) => Uint8Array.of(...bytes, ...bytes),
  'stuck data': (dice) => {
    const [bit, isHigh] = [1 << dice.below(8), dice.below(2)];
    return (bytes) => bytes.map((byte) => (isHigh ? byte | bit : byte & ~bit));
  },
  missing: () => (bytes) => bytes,
};
const KINDS = [...Array(8).fill('sound'), ...Object.keys(SPOILS)];
const BEYOND_REPAIR = ['stuck data', 'missing'];

/** `truth` has the address and the sound bytes of each dump, by its name. */
export function dumpCase(seed) {
  const dice = diceOf(seed);
  const { file, parts } = partsOf(dice);
  const kind = dice.oneOf(KINDS);
  const spoil = SPOILS[kind](dice);
  if (kind === 'missing') parts.splice(dice.below(parts.length), 1);
  const named = dice.shuffled(parts).map((part, n) => ({ ...part, file: `${'pqrstuvw'[n]}.bin` }));
  return {
    title: `seed ${seed}: ${file}, ${kind}, at ${parts.map(({ address }) => address.toString(16))}`,
    isBeyondRepair: BEYOND_REPAIR.includes(kind),
    dumps: named.map(({ file, bytes }) => ({ file, bytes: spoil(bytes) })),
    truth: new Map(named.map((part) => [part.file, part])),
  };
}

/** `right` is every part in its place, or for dumps beyond repair a fault. `false success` is a wrong part with no fault. */
export function verdictOn({ isBeyondRepair, truth }, placed, hasFaults) {
  const isRight = ({ file, address, bytes }) =>
    truth.get(file).address === address && Buffer.from(bytes).equals(truth.get(file).bytes);
  if (isBeyondRepair ? hasFaults : placed.length === truth.size && placed.every(isRight)) return 'right';
  return hasFaults || placed.every(isRight) ? 'unsolved' : 'false success';
}
