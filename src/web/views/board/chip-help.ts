// A word on each chip, from chapter 3 of the manual.

import { byteH, listOf } from '../../../core/text-format.js';
import {
  PPI_1,
  PPI_2,
  PPI_CONTROL,
  portAddress,
  RAM_RANGE,
  USART_CONTROL,
  USART_DATA,
} from '../../../hardware/address-map.js';
import type { Chip } from './board-layout.js';

const RAM_HELP = `Eight of them make the 1 KB at ${RAM_RANGE}`;

function ppiHelp(base: number, numbers: number[], connector: string): string {
  const addresses = listOf(numbers.map(portAddress).map(byteH), 'and');
  return `Parallel ports ${listOf(numbers, 'and')}, at ${addresses}, on ${connector}. A mode word to ${byteH(base + PPI_CONTROL)} makes each an input or an output`;
}

/** By designator, or else by part. */
const CHIP_HELP: Readonly<Record<string, string>> = {
  '8080A': 'The CPU, at 2.048 MHz. It fetches each instruction over the bus, and carries it out in 4 to 18 states',
  '8224': 'The clock generator. It divides the crystal by nine for the CPU, and times READY and RESET',
  '8238':
    'The system controller. It turns the status that begins each cycle into a read or a write of memory or a port, and answers an interrupt with RST 7',
  '8251': `The serial port. A byte written to ${byteH(USART_DATA)} goes out on J3 a bit at a time, and one that comes in is read there. ${byteH(USART_CONTROL)} is its status and control`,
  A19: ppiHelp(PPI_1, [1, 2, 3], 'J1'),
  A20: ppiHelp(PPI_2, [4, 5, 6], 'J2'),
  '8111': `Static RAM of 256 by 4 bits. ${RAM_HELP}`,
  '8102': `Static RAM of 1,024 by 1 bit. ${RAM_HELP}`,
  A1: "Drives four of port 1's pins, and inverts: a 1 pulls its pin low, which lights a lamp",
  A2: "Drives four of port 1's pins, and inverts: a 1 pulls its pin low, which lights a lamp",
  '8226': 'Carries four bits of data to and from the Multibus',
  '8216': "Carries four bits of data to and from the board's ROM and RAM",
  '8097': "Drives the Multibus's read and write commands",
  A42: 'The ROM decoder. From the top bits of the address it selects one of the four sockets',
  A14: 'The port decoder. From the port address it selects the 8251 or one of the 8255s',
  '9602': 'The failsafe timer. It ends a cycle that nothing has answered after 9 ms',
};

export function describeChip({ part, designator }: Pick<Chip, 'part' | 'designator'>): { name: string; help: string } {
  return {
    name: designator ? `${part} at ${designator}` : part,
    help: `${CHIP_HELP[designator ?? ''] ?? CHIP_HELP[part]}.`,
  };
}
