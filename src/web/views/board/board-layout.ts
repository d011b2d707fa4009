// Where the chips, sockets and jumpers are in the drawing.

import type { IoSocket } from '../../../hardware/board/io-sockets.js';
import type { BoardModel, Jumper } from '../../../hardware/board/jumpers.js';

export const BOARD = { width: 960, height: 560 } as const;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Chip extends Box {
  part: string;
  designator?: string;
  ceramic?: boolean;
}

export const CONNECTORS: readonly { name: string; x: number; width: number; fingers: number; top: boolean }[] = [
  { name: 'J1', x: 48, width: 272, fingers: 25, top: true },
  { name: 'J2', x: 368, width: 272, fingers: 25, top: true },
  { name: 'J3', x: 740, width: 142, fingers: 13, top: true },
  { name: 'P1  MULTIBUS', x: 48, width: 560, fingers: 43, top: false },
  { name: 'P2', x: 660, width: 250, fingers: 30, top: false },
];

const small = (x: number, y: number): Box => ({ x, y, width: 28, height: 58 });
const slot = (n: number): Box => small(50 + 48 * n + (n >= 6 ? 32 : 0), 56);

export const SOCKET_BOXES: readonly [IoSocket, Box][] = (
  ['A3', 'A4', 'A5', 'A6', 'A7', 'A8', 'A9', 'A10', 'A11', 'A21'] as const
).map((name, n) => [name, slot(n + 2)]);

export function romBox(n: number): Box {
  return { x: 46 + 74 * n, y: 312, width: 52, height: 104 };
}

export function chipsOf(model: BoardModel): Chip[] {
  const ramPart = model === '80/10' ? '8111' : '8102';
  const drivers = [
    ['A53', '8226'],
    ['A54', '8226'],
    ['A55', '8216'],
    ['A56', '8216'],
    ['A47', '8097'],
    ['A42', '3205'],
    ['A14', '3205'],
    ['A28', '9602'],
  ];
  return [
    { ...slot(0), designator: 'A1', part: '8226' },
    { ...slot(1), designator: 'A2', part: '8226' },
    { x: 74, y: 142, width: 220, height: 44, designator: 'A19', part: '8255' },
    { x: 394, y: 142, width: 220, height: 44, designator: 'A20', part: '8255' },
    { x: 736, y: 54, width: 150, height: 44, part: '8251' },
    { x: 370, y: 226, width: 220, height: 48, designator: 'A32', part: '8080A', ceramic: true },
    { ...small(612, 222), part: '8224' },
    { x: 370, y: 306, width: 150, height: 40, designator: 'A48', part: '8238' },
    ...Array.from(
      { length: 8 },
      (_, n): Chip => ({ ...small(370 + 35.5 * n, 380), width: 24, height: 50, part: ramPart }),
    ),
    ...drivers.map(
      ([designator, part], n): Chip => ({ ...small(370 + 35.5 * n, 460), width: 24, height: 50, designator, part }),
    ),
  ];
}

export const CRYSTAL: Box = { x: 556, y: 312, width: 84, height: 28 };
export const JUMPER_TILE = { width: 43, height: 34 } as const;

export const JUMPER_GROUPS: readonly {
  title: string;
  x: number;
  y: number;
  across: number;
  jumpers: readonly Jumper[];
}[] = [
  { title: 'PORT 1', x: 36, y: 218, across: 2, jumpers: ['40-41', '41-42', '41-43', '13-14'] },
  {
    title: 'PORT INTERRUPTS',
    x: 170,
    y: 218,
    across: 3,
    jumpers: ['48-49', '49-50', '50-51', '44-45', '45-46', '46-47'],
  },
  {
    title: 'LOOP OR RS232',
    x: 680,
    y: 132,
    across: 6,
    jumpers: ['1-2', '38-39', '23-24', '27-29', '30-31', '25-26', '2-3', '37-38', '22-23', '27-28', '29-30'],
  },
  { title: 'SERIAL INTERRUPTS', x: 680, y: 222, across: 6, jumpers: ['15-16', '16-17', '19-20', '19-21', '18-19'] },
  { title: 'SERIAL CLOCKS', x: 680, y: 278, across: 6, jumpers: ['33-34', '32-33', '35-36', '36-39'] },
  {
    title: 'BAUD RATE',
    x: 680,
    y: 334,
    across: 4,
    jumpers: ['4-10', '4-11', '4-12', '4-5', '4-6', '4-7', '4-8', '56-57'],
  },
  { title: 'BUS', x: 680, y: 424, across: 6, jumpers: ['52-53', '54-55', '61-63', '62-64'] },
  {
    title: 'ROM TYPE',
    x: 36,
    y: 442,
    across: 5,
    jumpers: ['65-66', '68-69', '73-74', '76-78', '69-71', '66-67', '69-70', '74-75', '77-78'],
  },
];
