// A simple copy of the board, on which a program is run ahead to see what it would do with a key.
// Its 8251 is always ready to send, and its other ports keep their present values.

import { isUsartControl } from '../../hardware/address-map.js';
import type { Board } from '../../hardware/board/board.js';
import { TIME_OUT_DATA } from '../../hardware/board/failsafe-timer.js';
import { ParallelPort } from '../../hardware/board/parallel-port.js';
import { Status } from '../../hardware/chips/i8251-registers.js';
import type { StartLookahead } from './key-readiness.js';
import { Lookahead } from './lookahead.js';

/** What an IN would give now, with none of its effects. A card's answer is a guess. */
export function peekPort(board: Board, port: number): number {
  const chip = board.chipAt(port);
  const { usart } = board.serial;
  if (chip instanceof ParallelPort) return chip.ppi.peek(port & 3);
  if (chip === board.serial) return isUsartControl(port) ? usart.status : usart.state.rxBuffer;
  if (chip) return chip.read(port & 3);
  const claim = board.bus.find('ports', port, 'read');
  return claim ? board.bus.guessInput(claim, port) : TIME_OUT_DATA;
}

export function boardLookahead(board: Board): StartLookahead {
  const { usart } = board.serial;
  return (line) =>
    new Lookahead(board.cpu.state, board.memory.bytes, {
      input(port: number): number {
        const chip = board.chipAt(port);
        line.hasGuessed ||= !chip && board.bus.find('ports', port, 'read') !== undefined;
        if (chip !== board.serial) return peekPort(board, port);
        if (!(port & 1)) return line.take();
        return (usart.status & Status.DSR) | Status.TxRDY | Status.TxE | (line.poll() ? Status.RxRDY : 0);
      },
      loading(address: number): void {
        const isRegister = typeof board.bus.find('memory', address, 'read')?.holds === 'object';
        line.hasGuessed ||= isRegister && !board.map.isOnBoard(address);
      },
      output(port: number, data: number): void {
        const isSerialData = board.chipAt(port) === board.serial && !(port & 1);
        if (isSerialData) line.printed = true;
        else line.effects.push(port, data);
      },
    });
}
