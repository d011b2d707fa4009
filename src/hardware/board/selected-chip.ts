// Which part of the board answers a machine cycle.

import type { MachineCycle } from '../chips/i8080/bus.js';
import { CycleStatus, StatusBit } from '../chips/i8080/bus.js';
import type { Board } from './board.js';
import type { RomSocket } from './rom-sockets.js';

/** `P1` is the Multibus, and `A28` the failsafe timer, which ends a cycle that nothing else does. */
export type Responder = RomSocket | 'RAM' | 'A19' | 'A20' | '8251' | 'A48' | 'P1' | 'A28';

/** In a halt, nothing does. */
export function responderTo(
  board: Board,
  { status, address }: MachineCycle,
): { part: Responder; name: string } | undefined {
  const { map, bus, group1, group2 } = board;
  if (status === CycleStatus.HALT) return undefined;
  if (status & StatusBit.INTA) return { part: 'A48', name: 'the 8238, A48' };
  const isPort = (status & (StatusBit.INP | StatusBit.OUT)) !== 0;
  const direction = status & StatusBit.WO ? 'read' : 'write';
  const chip = isPort ? board.chipAt(address & 0xff) : undefined;
  if (chip === group1) return { part: 'A19', name: 'the 8255, A19' };
  if (chip === group2) return { part: 'A20', name: 'the 8255, A20' };
  if (chip) return chip === board.serial ? { part: '8251', name: 'the 8251' } : undefined;
  if (!isPort && map.isRam(address)) return { part: 'RAM', name: 'the RAM' };
  if (!isPort && map.isRom(address) && direction === 'read')
    return { part: map.socketAt(address), name: `the ROM in ${map.socketAt(address)}` };
  const claim = isPort ? bus.find('ports', address & 0xff, direction) : bus.find('memory', address, direction);
  return claim
    ? { part: 'P1', name: `the ${claim.card.name}` }
    : { part: 'A28', name: 'nothing, so the timer ends it' };
}
