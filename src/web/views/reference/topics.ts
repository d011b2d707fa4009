// What the Reference tab lists, and its search.

import { byteH } from '../../../core/text-format.js';
import { PPI_1, USART_CONTROL } from '../../../hardware/address-map.js';
import { rowsOf } from '../../../machine/check-sections.js';
import { DIRECTIVE_HELP } from '../../../toolchain/language/directive-reference.js';
import { INSTRUCTION_HELP } from '../../../toolchain/language/instruction-reference.js';
import { describeBoardPort } from '../../../toolchain/language/port-reference.js';
import type { Build } from '../../worker/protocol.js';
import { chipsOf } from '../board/board-layout.js';
import { describeChip } from '../board/chip-help.js';

export interface Topic {
  title: string;
  head?: string[];
  rows: string[][];
}

const PORTS_LISTED = Array.from({ length: USART_CONTROL + 1 - PPI_1 }, (_, n) => PPI_1 + n);

const INSTRUCTIONS: Topic = {
  title: 'Instructions',
  head: ['Form', 'What it does', 'Bytes', 'States'],
  rows: [...INSTRUCTION_HELP.values()].map(({ form, meaning, flags, bytes, states }) => [
    form,
    `${meaning}.${flags === 'none' ? '' : ` Flags: ${flags}.`}`,
    String(bytes),
    states,
  ]),
};
const DIRECTIVES: Topic = { title: 'Directives', rows: Object.entries(DIRECTIVE_HELP) };
const NOTATION: Topic = {
  title: 'Notation',
  rows: [
    ['NAME:', 'A label, which names the address of its line. To loop, or to wait, jump back to one, as with JNZ NAME.'],
    ['; text', 'A comment, to the end of the line.'],
    ['10, 0AH, 1010B', 'A number in decimal, hex and binary. It must begin with a digit.'],
    ["'A'", "A character's ASCII code."],
    ['HIGH x, LOW x', 'The upper and the lower byte of a 16-bit value.'],
    ['$', 'The address of this line.'],
  ],
};

function mapsOf({ report, devices, cards }: Build): Topic[] {
  const onBoard = PORTS_LISTED.map((port) => {
    const wired = devices.filter(({ ports, listed }) => !listed?.peer && ports.includes(port));
    return [byteH(port), describeBoardPort(port), wired.map(({ name }) => name).join(', ')];
  });
  const onCards = rowsOf(report, 'ports').filter(([, part]) => cards.some(({ name }) => name === part));
  return [
    { title: 'Memory map', rows: rowsOf(report, 'memory') },
    { title: 'Port map', head: ['Port', 'What it is', 'Device'], rows: [...onBoard, ...onCards] },
  ];
}

function chipsTopic({ board }: Build): Topic {
  const chips = chipsOf(board?.model ?? '80/10').map(describeChip);
  return { title: 'Chips', rows: [...new Map(chips.map(({ name, help }) => [name, help]))] };
}

/** A row matches if it has every word. One that begins with the search comes first. */
export function matching({ rows, ...topic }: Topic, search: string): Topic {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const leads = ([first]: string[]): number => Number(first.toLowerCase().startsWith(words[0] ?? ''));
  const found = rows.filter((cells) => words.every((word) => cells.join(' ').toLowerCase().includes(word)));
  return { ...topic, rows: found.sort((a, b) => leads(b) - leads(a)) };
}

/** The topics under each of the tab's buttons. */
export function partsOf(build: Build): Record<string, Topic[]> {
  return {
    Instructions: [INSTRUCTIONS, DIRECTIVES, NOTATION],
    'This machine': mapsOf(build),
    Chips: [chipsTopic(build)],
  };
}
