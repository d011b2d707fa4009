// What each port is on this board (manual tables 3-0 and 3-3).

import { byteH } from '../../core/text-format.js';

/** The ports of a card in the machine. */
export interface CardPorts {
  name: string;
  base: number;
  size: number;
}

const [GROUP_1, GROUP_2, SERIAL, END] = [0xe4, 0xe8, 0xec, 0xf0];
const CONTROL = 3;

export function describePort(port: number, cards: readonly CardPorts[] = []): string {
  return `Port ${byteH(port)}: ${port >= GROUP_1 && port < END ? onBoard(port) : onBus(port, cards)}.`;
}

function onBoard(port: number): string {
  if (port >= SERIAL) {
    return port & 1
      ? "the 8251's status when read, with TxRDY in bit 0 and RxRDY in bit 1; its mode and commands when written"
      : "the 8251's data, to and from the serial line on J3";
  }
  const [first, connector] = port < GROUP_2 ? [1, 'J1'] : [4, 'J2'];
  const register = port & 3;
  if (register === CONTROL)
    return `the control register of the 8255 of ports ${first} to ${first + 2}, for a mode word or a bit set and reset`;
  return `parallel port ${first + register}, which is port ${'ABC'[register]} of the 8255 on ${connector}`;
}

function onBus(port: number, cards: readonly CardPorts[]): string {
  const card = cards.find(({ base, size }) => port >= base && port < base + size);
  return card
    ? `register ${port - card.base} of the ${card.name}`
    : 'not on the board, so a card must answer it, or the bus times out';
}
