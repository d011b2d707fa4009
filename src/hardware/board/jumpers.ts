// The jumpers, by the manual's post numbers, and the factory's set.
import { InputError } from '../../core/errors.js';
import { listOf, quote } from '../../core/text-format.js';

/** Every jumper that the manual names, and what it does. */
export const JUMPERS = {
  '1-2': 'TxD to the current loop driver',
  '2-3': 'TxD to the RS232 driver',
  '4-5': 'baud clock 38.4 kHz',
  '4-6': 'baud clock 19.2 kHz',
  '4-7': 'baud clock 9.6 kHz',
  '4-8': 'baud clock 4.8 kHz, or 6.98 kHz with 56-57',
  '4-10': 'baud clock 307.2 kHz',
  '4-11': 'baud clock 153.6 kHz',
  '4-12': 'baud clock 76.8 kHz',
  '13-14': 'port 3 bit 6 to socket A4',
  '15-16': 'RxRDY interrupt off',
  '16-17': 'RxRDY interrupts',
  '18-19': 'TxE interrupts',
  '19-20': 'transmitter interrupt off',
  '19-21': 'TxRDY interrupts',
  '22-23': 'DTR/ to the RS232 driver',
  '23-24': 'DTR/ to the reader control',
  '25-26': 'J3-14 to DSR/',
  '27-28': 'J3-7 to CTS/',
  '27-29': 'RTS/ to CTS/',
  '29-30': 'RTS/ to the RS232 driver',
  '30-31': 'J3-9 held on',
  '32-33': 'J3-14 to TxC',
  '33-34': 'baud clock to TxC',
  '35-36': 'baud clock to RxC',
  '36-39': 'J3-22 to RxC',
  '37-38': 'RS232 receiver to RxD',
  '38-39': 'current loop receiver to RxD',
  '40-41': 'port 1 drivers face out',
  '41-42': 'port 1 drivers face in',
  '41-43': 'port 1 drivers follow ACK/',
  '44-45': 'port 2 interrupt off',
  '45-46': 'port 2 interrupts',
  '46-47': 'port 3 bit 0 to socket A3',
  '48-49': 'port 1 interrupt off',
  '49-50': 'port 1 interrupts',
  '50-51': 'port 3 bit 3 to socket A4',
  '52-53': 'AACK/ is accepted',
  '54-55': 'power-up reset drives INIT/',
  '56-57': 'baud divider counts by 11, for 110 baud',
  '61-63': '9.216 MHz on BCLK/',
  '62-64': '9.216 MHz on CCLK/',
  '65-66': 'ROM sockets for 8708 or 8308',
  '66-67': 'ROM sockets for 2716, 2316E or 2758',
  '68-69': 'ROM sockets for 8708 or 8308',
  '69-70': 'ROM sockets for 2716 or 2316E',
  '69-71': 'ROM sockets for 2758',
  '73-74': '4 KB of ROM',
  '74-75': '8 KB of ROM',
  '76-78': '4 KB of ROM',
  '77-78': '8 KB of ROM',
} as const;

export type Jumper = keyof typeof JUMPERS;
export type BoardModel = '80/10' | '80/10A';

export const ALL_JUMPERS = Object.keys(JUMPERS) as readonly Jumper[];

/** Table 4-24, and five more. Tables 4-6 to 4-12 say to remove those five, so the factory must fit them. */
// biome-ignore format: a table
const FACTORY: readonly Jumper[] = [
  '1-2', '23-24', '38-39', '4-8', '56-57', '33-34', '35-36', '27-29', '19-20', '15-16', '25-26', '30-31', '40-41',
  '54-55', '62-64', '61-63', '13-14', '44-45', '46-47', '48-49', '50-51', '65-66', '68-69', '73-74', '76-78',
];

/** Posts 65 to 78 are on the 80/10A alone. */
export function isOnBoard(jumper: Jumper, model: BoardModel): boolean {
  return model === '80/10A' || Number.parseInt(jumper, 10) < 65;
}

export function factoryJumpers(model: BoardModel): Set<Jumper> {
  return new Set(FACTORY.filter((jumper) => isOnBoard(jumper, model)));
}

/** The jumpers that end on a post. */
export function jumpersAt(post: number): Jumper[] {
  return ALL_JUMPERS.filter((jumper) => jumper.split('-').includes(String(post)));
}

/** Takes the two posts in either order, as the manual does. */
export function parseJumper(text: string): Jumper {
  const posts = /^\s*(\d{1,2})\s*[-–]\s*(\d{1,2})\s*$/
    .exec(text)
    ?.slice(1)
    .map(Number)
    .sort((a, b) => a - b);
  if (!posts) throw new InputError(`${quote(text)} is not a jumper; write its two posts, as in 16-17`);
  const name = posts.join('-');
  if (Object.hasOwn(JUMPERS, name)) return name as Jumper;
  const near = [...new Set(posts.flatMap(jumpersAt))];
  throw new InputError(`the board has no jumper ${name}${near.length > 0 ? `; those posts take ${listOf(near)}` : ''}`);
}
