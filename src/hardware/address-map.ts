// Every fixed address of the SBC 80/10 (manual 3.3, 3.4 and tables 3-0 and 3-3). No other file has these numbers.
//
//   Memory        Answered by                      Ports     Answered by
//   0000H-0FFFH   ROM, A23 to A26 (reads only)     E4H-E7H   8255 A19, on J1
//   1000H-1FFFH   The same, with 2 KB parts        E8H-EBH   8255 A20, on J2
//   3C00H-3FFFH   RAM                              ECH-EFH   8251, on J3
//   All else      The Multibus                     Others    The Multibus

import { byteH, rangeH } from '../core/text-format.js';

/** The address after the four ROM sockets: with the factory's 1 KB parts, and with 2 KB parts. */
export const [SMALL_ROM_END, ROM_END] = [0x1000, 0x2000];

export const RAM_BASE = 0x3c00;
export const RAM_SIZE = 0x400;
export const RAM_END = RAM_BASE + RAM_SIZE;
export const RAM_RANGE: string = rangeH(RAM_BASE, RAM_SIZE);

/** Each chip is selected by four ports. ADR0 and ADR1 go to the chip. */
export const [PPI_1, PPI_2, USART] = [0xe4, 0xe8, 0xec];
export const PORTS_IN_A_CHIP = 4;
export const PPI_CONTROL = 3;
/** The 8251 sees only ADR0, so each of these has a second address, two higher. */
export const [USART_DATA, USART_CONTROL] = [USART, USART + 1];
export const BOARD_PORTS = { base: PPI_1, size: 3 * PORTS_IN_A_CHIP } as const;

/** The 8238 answers every interrupt with RST 7, which calls 0038H. */
export const [INTERRUPT_OPCODE, INTERRUPT_VECTOR] = [0xff, 0x38];

export function isBoardPort(port: number): boolean {
  return port >= BOARD_PORTS.base && port < BOARD_PORTS.base + BOARD_PORTS.size;
}

/** The first port of the chip that this port selects, such as PPI_1. */
export function chipBaseOf(port: number): number {
  return port - (port % PORTS_IN_A_CHIP);
}

export function isUsartControl(port: number): boolean {
  return chipBaseOf(port) === USART && port % 2 === 1;
}

export function isUsartData(port: number): boolean {
  return chipBaseOf(port) === USART && !isUsartControl(port);
}

/** The address of parallel port 1 to 6. */
export function portAddress(number: number): number {
  return number <= 3 ? PPI_1 + number - 1 : PPI_2 + number - 4;
}

/** Which of the parallel ports 1 to 6 has this address, if one has. */
export function parallelPortAt(address: number): number | undefined {
  return [1, 2, 3, 4, 5, 6].find((number) => portAddress(number) === address);
}

/** Such as `E4H-E7H`. */
export function portRange(base: number, size: number = PORTS_IN_A_CHIP): string {
  return `${byteH(base)}-${byteH(base + size - 1)}`;
}
