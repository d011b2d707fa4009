// Describes the chips' state in words. Nothing here has any effect on the machine.

import { byteH, count } from '../../core/text-format.js';
import { PPI_1, PPI_2, USART } from '../../hardware/address-map.js';
import { baudOf } from '../../hardware/board/baud-rate.js';
import type { ParallelPort } from '../../hardware/board/parallel-port.js';
import type { I8251 } from '../../hardware/chips/i8251.js';
import { Command, Status } from '../../hardware/chips/i8251-registers.js';
import type { PpiMode } from '../../hardware/chips/i8255.js';
import type { Machine } from '../../machine/machine.js';

export type Rows = [name: string, value: string][];

function bitNames(value: number, bits: Readonly<Record<string, number>>): string {
  return (
    Object.entries(bits)
      .flatMap(([name, bit]) => (value & bit ? [name] : []))
      .join(' ') || 'none'
  );
}

function describeUsart(usart: I8251): Rows {
  const { state, mode, txFormat, rxFormat, status } = usart;
  const onOff = (level: boolean): string => (level ? 'on' : 'off');
  const [sends, receives] = [txFormat, rxFormat].map((format) =>
    format ? `${baudOf(format.bitTicks)} baud` : 'no clock',
  );
  const framing = mode?.synchronous
    ? `synchronous, sync ${state.syncs.map(byteH).join(' ')}${usart.hunting ? ', hunting' : ''}`
    : `asynchronous, clock / ${mode?.factor}, ${count(mode?.stopBits ?? 0, 'stop bit')}`;
  const waiting = `waiting for ${state.expecting === 'mode' ? 'a mode instruction' : 'a sync character'}`;
  return [
    [
      'mode',
      mode
        ? `${byteH(state.mode)}: ${framing}, ${mode.dataBits} data bits, ${mode.parity === 'none' ? 'no' : mode.parity} parity`
        : waiting,
    ],
    ...(mode
      ? [['rate', sends === receives ? sends : `sends at ${sends}, receives at ${receives}`] as Rows[number]]
      : []),
    ['command', `${byteH(state.command)}: ${bitNames(state.command, Command)}`],
    ['status', `${byteH(status)}: ${bitNames(status, Status)}`],
    ['to send', state.txFull ? byteH(state.txBuffer) : 'empty'],
    ['received', state.rxFull ? byteH(state.rxBuffer) : 'empty'],
    ['inputs', `CTS ${onOff(usart.cts.level)}, DSR ${onOff(usart.dsr.level)}`],
  ];
}

function describeDirection(driven: number): string {
  if (driven === 0xff) return 'output';
  return driven === 0 ? 'input' : `outputs ${byteH(driven)}`;
}

function describePortUse({ modeA, modeB, outputs, owned }: PpiMode, port: number): string {
  const direction = describeDirection((outputs >> (8 * port)) & 0xff);
  if (port === 0) return `mode ${modeA} ${modeA === 2 ? 'bidirectional' : direction}`;
  if (port === 1) return `mode ${modeB} ${direction}`;
  return owned ? `handshakes on bits ${byteH(owned)}` : direction;
}

function describePpi({ ppi, connector }: ParallelPort, firstPort: number): Rows {
  const { handshakes } = ppi.mode;
  const portC = ppi.peek(2);
  const port = (n: number): Rows[number] => {
    const use = describePortUse(ppi.mode, n);
    return [
      `port ${firstPort + n}`,
      `${use}; reads ${byteH(ppi.peek(n))}, pins ${byteH((connector.levels.level >> (8 * n)) & 0xff)}`,
    ];
  };
  const strobed = handshakes.map(({ port: n, input, strobe, flag, intr }): Rows[number] => {
    const full = input === ((portC & flag) !== 0);
    return [
      `port ${firstPort + n} ${input ? 'in' : 'out'}`,
      `buffer ${full ? 'full' : 'empty'}, INTE ${portC & strobe ? 'set' : 'clear'}, INTR ${portC & intr ? 'high' : 'low'}`,
    ];
  });
  return [['mode word', byteH(ppi.state.control)], port(0), port(1), port(2), ...strobed];
}

export function describeChips({ internals: { board, drives } }: Machine, isPaused = false): Record<string, Rows> {
  const { inte, halted } = board.cpu.state;
  const unlessHalted = isPaused ? 'paused' : 'running';
  const activity = halted ? 'halted' : unlessHalted;
  const driveRows = drives.map(({ diskette, track, ready }, n): Rows[number] => [
    `drive ${n}`,
    diskette
      ? `track ${track}, ${ready.level ? 'ready' : 'spinning up'}${diskette.writeProtected ? ', write-protected' : ''}`
      : 'empty',
  ]);
  return {
    '8080': [
      ['state', board.state.hung ? 'waiting for READY' : activity],
      ['interrupts', `${inte ? 'enabled' : 'disabled'}, INT ${board.interrupts.int.level ? 'high' : 'low'}`],
    ],
    [`8251 at ${byteH(USART)}`]: describeUsart(board.serial.usart),
    [`8255 at ${byteH(PPI_1)}`]: describePpi(board.group1, 1),
    [`8255 at ${byteH(PPI_2)}`]: describePpi(board.group2, 4),
    ...(drives.length > 0 ? { Diskettes: driveRows } : {}),
  };
}
