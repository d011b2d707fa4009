import { expect, test } from 'vitest';
import { IO_SOCKETS } from '../../../src/hardware/board/io-sockets.js';
import { ALL_JUMPERS } from '../../../src/hardware/board/jumpers.js';
import {
  BOARD,
  CONNECTORS,
  CRYSTAL,
  chipsOf,
  JUMPER_GROUPS,
  JUMPER_TILE,
  romBox,
  SOCKET_BOXES,
} from '../../../src/web/views/board/board-layout.js';
import { describeChip } from '../../../src/web/views/board/chip-help.js';
import { identityOf } from '../../../src/web/views/board/rom-identity.js';

test('each jumper and each socket is drawn once', () => {
  expect(JUMPER_GROUPS.flatMap(({ jumpers }) => jumpers).sort()).toEqual([...ALL_JUMPERS].sort());
  expect(SOCKET_BOXES.map(([name]) => name).sort()).toEqual(Object.keys(IO_SOCKETS).sort());
});

test('all parts are on the board, and none overlaps another', () => {
  const groups = JUMPER_GROUPS.map(({ x, y, across, jumpers }) => ({
    x,
    y,
    width: Math.min(across, jumpers.length) * JUMPER_TILE.width,
    height: Math.ceil(jumpers.length / across) * JUMPER_TILE.height,
  }));
  const boxes = [
    ...chipsOf('80/10A'),
    ...SOCKET_BOXES.map(([, box]) => box),
    ...[0, 1, 2, 3].map(romBox),
    CRYSTAL,
    ...groups,
  ];
  const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const isInside = ({ x, y, width, height }) => x > 0 && y > 0 && x + width < BOARD.width && y + height < BOARD.height;
  expect(boxes.filter((a) => !isInside(a) || boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
});

test('each connector has a finger for every two of its pins', () => {
  expect(
    CONNECTORS.map(({ name, fingers, top }) => `${name.slice(0, 2)} ${2 * fingers} ${top ? 'top' : 'bottom'}`),
  ).toEqual(['J1 50 top', 'J2 50 top', 'J3 26 top', 'P1 86 bottom', 'P2 60 bottom']);
});

test.each([
  ['80/10', '8111'],
  ['80/10A', '8102'],
])('the %s has eight of the %s, and help for every chip', (model, ram) => {
  expect(chipsOf(model).filter(({ part }) => part === ram)).toHaveLength(8);
  expect(chipsOf(model).filter((chip) => describeChip(chip).help === 'undefined.')).toEqual([]);
});

test.each([
  [[], undefined, "the project's firmware"],
  [[], 'a.bin', 'a.bin, which is no image that we know'],
  [[{ name: 'X' }, { name: 'X' }, { name: 'Y', note: 'half' }], undefined, 'X and Y (half)'],
  [[{ name: 'X' }], 'a.bin', 'a.bin, X'],
])('a ROM known as %j in %s', (known, file, words) => expect(identityOf({ known }, file)).toBe(words));
