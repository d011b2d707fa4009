// The cable between the two boards of a machine.

import type { I8251 } from '../hardware/chips/i8251.js';
import { joinPins, joinSerial } from '../hardware/devices/cable.js';
import type { FormatSource } from '../hardware/devices/terminal.js';
import type { Computer } from './computer.js';
import type { PeerConfig } from './config/machine-config.js';

export function cableTogether(
  first: Computer,
  second: Computer,
  { serial, wires = [] }: PeerConfig['cable'] = {},
): void {
  for (const { from, to, invert, reverse } of wires) {
    const [near, far] = reverse ? [second, first] : [first, second];
    joinPins(near.plug(from, invert ? 'sense' : 'drive'), far.plug(to), invert);
  }
  if (!serial) return;
  const [one, other] = [first.board.serial, second.board.serial];
  joinSerial(one.j3, other.j3);
  one.checks.farEnd = formatsOf(other.usart);
  other.checks.farEnd = formatsOf(one.usart);
}

function formatsOf(usart: I8251): FormatSource {
  return (direction) => (direction === 'send' ? usart.txFormat : usart.rxFormat);
}
