// The names that a disassembly gives the board's ports.

import { PPI_1, PPI_2, USART } from '../../hardware/address-map.js';

const namesFrom = (base: number, names: string): [number, string][] =>
  names.split(' ').map((name, n) => [base + n, name]);

export const PORT_NAMES: ReadonlyMap<number, string> = new Map([
  ...namesFrom(PPI_1, 'PORT1 PORT2 PORT3 PPI1CTL'),
  ...namesFrom(PPI_2, 'PORT4 PORT5 PORT6 PPI2CTL'),
  ...namesFrom(USART, 'USARTDATA USARTCTL USARTDATA2 USARTCTL2'),
]);
