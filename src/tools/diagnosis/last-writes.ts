// Names the instructions that gave a variable or the output ports their present values.

import { byteH } from '../../core/text-format.js';
import { chipBaseOf, isBoardPort, PPI_CONTROL, parallelPortAt, USART } from '../../hardware/address-map.js';
import type { CheckContext } from '../checks/check-context.js';
import type { RunHistory } from './run-history.js';

const MODE_SET = 0x80;

export function lastWriteTo(context: CheckContext, history: RunHistory, address: number): string | undefined {
  const writer = history.writerOf(address);
  return writer === undefined
    ? undefined
    : `${context.variable(address)} was last written by ${context.instruction(writer)}`;
}

/** One line for each port of the 8255s that has been written. */
export function lastOutputs(context: CheckContext, history: RunHistory): string[] {
  return (
    [...history.outputs]
      .filter(([port]) => isBoardPort(port) && chipBaseOf(port) !== USART)
      // A mode word matters only if it has come since the other writes.
      .filter(
        ([port, { data }], n, all) =>
          !isModeSet(port, data) || !all.slice(n + 1).some(([other]) => chipBaseOf(other) === chipBaseOf(port)),
      )
      .sort(([a], [b]) => a - b)
      .map(
        ([port, { by, data }]) =>
          `${context.instruction(by)} last wrote ${byteH(data)} to ${describeOutput(port, data)}`,
      )
  );
}

function isModeSet(port: number, data: number): boolean {
  return port - chipBaseOf(port) === PPI_CONTROL && (data & MODE_SET) !== 0;
}

function describeOutput(port: number, data: number): string {
  if (port - chipBaseOf(port) !== PPI_CONTROL) return `port ${parallelPortAt(port)}`;
  if (isModeSet(port, data)) return `${byteH(port)}, a mode word, which clears that 8255's outputs`;
  return `${byteH(port)}, which ${data & 1 ? 'sets' : 'resets'} port ${parallelPortAt(port - 1)} bit ${(data >> 1) & 7}`;
}
