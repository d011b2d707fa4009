// What to do about a machine cycle that nothing answers, or that writes to ROM.

import { addressH, byteH } from '../../../core/text-format.js';
import { BOARD_PORTS, isBoardPort, portAddress, portRange, RAM_END, RAM_RANGE } from '../../address-map.js';
import { CycleStatus, StatusBit } from '../../chips/i8080/bus.js';
import type { Opcode } from '../../chips/i8080/opcodes.js';
import { USUAL_ORIGIN } from '../../roms/monitor-addresses.js';

export const SET_THE_STACK = `Begin with LXI SP,${addressH(RAM_END)}, which puts the stack at the top of RAM`;
export const MATCH_POPS = 'Match each POP with a PUSH, and each RET with a CALL';

/** In a linked program, an ORG would put the variables over those that the linker places. */
export function keepInRam(isLinked: boolean): string {
  const directive = isLinked ? 'DSEG' : `ORG ${addressH(USUAL_ORIGIN)}`;
  return `Keep variables in RAM, at ${RAM_RANGE}: put ${directive} before their DS lines`;
}

/** Undefined if the instruction holds its own address. */
export function checkPointer({ mnemonic, fixed }: Opcode): string | undefined {
  const pair = /^(LD|ST)AX$/.test(mnemonic) ? { B: 'BC', D: 'DE' }[fixed[0]] : fixed.includes('M') && 'HL';
  return pair ? `The address came from ${pair}, so check how ${pair} is loaded and how far it is moved` : undefined;
}

/** `opcode` is that of the instruction that made the cycle. */
export function adviseOnTimeOut(status: number, address: number, opcode: Opcode): string {
  if (status === CycleStatus.STACK_READ) return MATCH_POPS;
  if (status === CycleStatus.STACK_WRITE) return SET_THE_STACK;
  if (status & (StatusBit.INP | StatusBit.OUT)) {
    const port = address & 0xff;
    const meant = port >= 1 && port <= 6 ? ` (its parallel port ${port} is at ${byteH(portAddress(port))})` : '';
    return `Use one of the board's ports, ${portRange(BOARD_PORTS.base, BOARD_PORTS.size)}${meant}, or fit a card, as with cards: { type: SBC-508, base: ${byteH(port & 0xfc)} }`;
  }
  const card = `a card, as with cards: { type: SBC-016, base: ${addressH(address & 0xc000)} }`;
  const pointerAdvice = checkPointer(opcode);
  return pointerAdvice
    ? `${pointerAdvice}. The board's RAM is ${RAM_RANGE}; only if that address is meant, fit ${card}`
    : `Use the board's RAM, ${RAM_RANGE}, or fit ${card}`;
}

export function adviseOnRomWrite(status: number, address: number, opcode: Opcode, isLinked: boolean): string {
  if (status & StatusBit.STACK) return SET_THE_STACK;
  if (opcode.mnemonic === 'STA' && isBoardPort(address))
    return `If port ${byteH(address)} is meant, use OUT, as STA writes to memory. Otherwise keep the variable in RAM, at ${RAM_RANGE}`;
  const pointerAdvice = checkPointer(opcode);
  return pointerAdvice ? `${pointerAdvice}. ${keepInRam(isLinked)}` : keepInRam(isLinked);
}
