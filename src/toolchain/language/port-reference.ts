// What each port is on this board (manual tables 3-0 and 3-3).

import { byteH } from '../../core/text-format.js';
import { isBoardPort, PPI_2, PPI_CONTROL, USART } from '../../hardware/address-map.js';

/** The ports of a card in the machine. */
export interface CardPorts {
  name: string;
  base: number;
  size: number;
}

export function describePort(port: number, cards: readonly CardPorts[] = []): string {
  return `Port ${byteH(port)}: ${isBoardPort(port) ? describeBoardPort(port) : onBus(port, cards)}.`;
}

export function describeBoardPort(port: number): string {
  if (port >= USART) {
    return port & 1
      ? "the 8251's status when read, with TxRDY in bit 0 and RxRDY in bit 1; its mode and commands when written"
      : "the 8251's data, to and from the serial line on J3";
  }
  const [first, connector] = port < PPI_2 ? [1, 'J1'] : [4, 'J2'];
  const register = port & 3;
  if (register === PPI_CONTROL)
    return `the control register of the 8255 of ports ${first} to ${first + 2}, for a mode word or a bit set and reset`;
  return `parallel port ${first + register}, which is port ${'ABC'[register]} of the 8255 on ${connector}`;
}

function onBus(port: number, cards: readonly CardPorts[]): string {
  const card = cards.find(({ base, size }) => port >= base && port < base + size);
  return card
    ? `register ${port - card.base} of the ${card.name}`
    : 'not on the board, so a card must answer it, or the bus times out';
}
