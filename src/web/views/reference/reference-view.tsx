// The Reference tab: the instructions, this machine's maps and its chips, under one search.

import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Scroller } from '../scroller.js';
import type { ViewProps } from '../widgets.js';
import { Block, Table } from '../widgets.js';
import { matching, partsOf } from './topics.js';

export function ReferenceView({ bench: { build } }: ViewProps): JSX.Element {
  const [search, setSearch] = useState('');
  const [part, setPart] = useState('Instructions');
  return useMemo(() => {
    const parts = partsOf(build);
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
