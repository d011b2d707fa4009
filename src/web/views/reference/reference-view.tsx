// The Reference tab: the instructions, this machine's maps and its chips, under one search.

import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { byteH } from '../../../core/text-format.js';
import { PPI_1, USART_CONTROL } from '../../../hardware/address-map.js';
import { rowsOf } from '../../../machine/check-sections.js';
import { DIRECTIVE_HELP } from '../../../toolchain/language/directive-reference.js';
import { INSTRUCTION_HELP } from '../../../toolchain/language/instruction-reference.js';
import { describeBoardPort } from '../../../toolchain/language/port-reference.js';
import type { Build } from '../../worker/protocol.js';
import { chipsOf } from '../board/board-layout.js';
import { describeChip } from '../board/chip-help.js';
import type { ViewProps } from '../widgets.js';
import { Block, Scroller, Table } from '../widgets.js';

interface Topic {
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
function matching({ rows, ...topic }: Topic, search: string): Topic {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const leads = ([first]: string[]): number => Number(first.toLowerCase().startsWith(words[0] ?? ''));
  const found = rows.filter((cells) => words.every((word) => cells.join(' ').toLowerCase().includes(word)));
  return { ...topic, rows: found.sort((a, b) => leads(b) - leads(a)) };
}

export function ReferenceView({ bench: { build } }: ViewProps): JSX.Element {
  const [search, setSearch] = useState('');
  const [part, setPart] = useState('Instructions');
  return useMemo(() => {
    const parts: Record<string, Topic[]> = {
      Instructions: [INSTRUCTIONS, DIRECTIVES, NOTATION],
      'This machine': mapsOf(build),
      Chips: [chipsTopic(build)],
    };
    const isSearch = search.trim() !== '';
    const topics = (isSearch ? Object.values(parts).flat() : parts[part])
      .map((topic) => matching(topic, search))
      .filter(({ rows }) => rows.length > 0);
    const choose = (name: string): void => {
      setPart(name);
      setSearch('');
    };
    return (
      <>
        <div class="row">
          <input
            type="text"
            class="search"
            aria-label="Search the reference"
            placeholder="Search: DAA, carry, E4H"
            autocomplete="off"
            value={search}
            onInput={({ currentTarget }) => setSearch(currentTarget.value)}
          />
          <div class="segments">
            {Object.keys(parts).map((name) => (
              <button key={name} type="button" aria-pressed={!isSearch && name === part} onClick={() => choose(name)}>
                {name}
              </button>
            ))}
          </div>
        </div>
        <Scroller key={part + search} label="The reference" class="topics">
          {topics.length === 0 && (
            <p class="quiet" role="status">
              Nothing has those words.
            </p>
          )}
          {topics.map(({ title, head, rows }) => (
            <Block key={title} title={title}>
              <Table head={head} rows={rows} />
            </Block>
          ))}
        </Scroller>
      </>
    );
  }, [build, search, part]);
}
