// Writes the map of a linked program.

import { addressH, printable } from '../../core/text-format.js';
import type { ObjectModule } from '../../formats/objects/object-module.js';
import type { LocatedSegment } from './layout.js';
import type { LinkedProgram } from './linker.js';
import { titleOf } from './module-choice.js';

/** @internal */
export interface MappedProgram extends Pick<LinkedProgram, 'parts' | 'start' | 'notes'> {
  map: Pick<LocatedSegment, 'name' | 'address' | 'size'>[];
  module: Pick<ObjectModule, 'publics'>;
}

export function formatMap(program: LinkedProgram): string {
  return formatAnyMap(program);
}

/** @internal A program that needed no linking has a map too. */
export function formatAnyMap(program: MappedProgram): string {
  const { map, parts, module, start, notes } = program;
  const extent = (address: number, size: number): string =>
    `${addressH(address)}  ${size > 0 ? addressH(address + size - 1) : '     '}  ${String(size).padStart(6)}`;
  const rows = map
    .filter(({ name, size }) => size > 0 || name === 'MEMORY')
    .flatMap(({ name, address, size }) => [
      `${extent(address, size)}  ${printable(name)}`,
      ...parts
        .filter((part) => part.name === name && part.size > 0)
        .map(
          (part) => `${extent(part.address, part.size)}    ${printable(part.module.name)} (${titleOf(part.module)})`,
        ),
    ]);
  const publics = module.publics
    .toSorted((a, b) => a.offset - b.offset)
    .map(({ name, offset }) => `${addressH(offset)}  ${printable(name)}`);
  return [
    'START  STOP    BYTES  SEGMENT',
    ...rows,
    ...(start === undefined ? [] : ['', `The start address is ${addressH(start)}.`]),
    ...(publics.length > 0 ? ['', 'VALUE  PUBLIC', ...publics] : []),
    ...(notes.length > 0 ? ['', ...notes.map((note) => `warning: ${note}`)] : []),
    '',
  ].join('\n');
}
