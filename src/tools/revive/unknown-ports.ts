// The ports that nothing on the board answers, and how the firmware uses each.

import { addressH, byteH, listOf } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { isBoardPort } from '../../hardware/address-map.js';
import { ImageBytes } from '../../toolchain/disasm/image-bytes.js';
import type { Decoded } from '../../toolchain/disasm/instruction-text.js';
import type { PortAccess } from './exploring/signs.js';

export interface UnknownPort {
  port: number;
  /** Such as "read at 0123H, which tests bits 80H". Undefined if it is never read. */
  reading: string | undefined;
  writing: string | undefined;
}

const MOST_SHOWN = 3;
const [IN, OUT, ANI, CPI] = [0xdb, 0xd3, 0xe6, 0xfe];

/** `accesses` are those that ran. `code` adds those that did not. */
export function unknownPorts(image: Image, accesses: readonly PortAccess[], code: readonly Decoded[]): UnknownPort[] {
  const contents = new ImageBytes(image);
  const usersOf = (port: number, opcode: number): number[] => [
    ...new Set([
      ...accesses
        .filter((one) => one.port === port && (one.data === undefined) === (opcode === IN))
        .map(({ from }) => from),
      ...code.filter((one) => one.opcode.code === opcode && one.data === port).map(({ address }) => address),
    ]),
  ];
  const ports = Array.from({ length: 0x100 }, (_, port) => port).filter((port) => !isBoardPort(port));
  return ports.flatMap((port): UnknownPort[] => {
    const [readers, writers] = [usersOf(port, IN), usersOf(port, OUT)];
    if (readers.length + writers.length === 0) return [];
    const values = [...new Set(accesses.flatMap((one) => (one.port === port ? (one.data ?? []) : [])))];
    const tests = [...new Set(readers.flatMap((pc) => testAfter(contents.decode(pc + 2)) ?? []))].slice(0, MOST_SHOWN);
    const reading = `read at ${some(readers.map(addressH))}${tests.length > 0 ? `, then ${listOf(tests)}` : ''}`;
    const writing = `written at ${some(writers.map(addressH))}${values.length > 0 ? `, with ${some(values.map(byteH))}` : ''}`;
    return [
      { port, reading: readers.length > 0 ? reading : undefined, writing: writers.length > 0 ? writing : undefined },
    ];
  });
}

export function describePort({ port, reading, writing }: UnknownPort): string {
  return `${byteH(port)}: ${[reading ?? [], writing ?? []].flat().join('; ')}`;
}

function testAfter({ opcode, data }: Decoded): string | undefined {
  if (opcode.code === ANI) return `masked with ${byteH(data)}`;
  if (opcode.code === CPI) return `compared with ${byteH(data)}`;
  if (opcode.mnemonic === 'RRC' || opcode.mnemonic === 'RAR') return 'tested from bit 0';
  return opcode.mnemonic === 'RLC' || opcode.mnemonic === 'RAL' ? 'tested from bit 7' : undefined;
}

function some(items: readonly string[]): string {
  return listOf(items.length > MOST_SHOWN ? [...items.slice(0, MOST_SHOWN), 'more'] : items, 'and');
}
