// What the page prints: the sheet that an owner takes to the bench.

import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { addressH } from '../../../core/text-format.js';
import { ALL_JUMPERS, isOnBoard, JUMPERS } from '../../../hardware/board/jumpers.js';
import type { RomSocket } from '../../../hardware/board/rom-sockets.js';
import type { BoardDescription } from '../../worker/protocol.js';
import type { ViewProps } from '../widgets.js';
import { Table } from '../widgets.js';
import { identityOf } from './rom-identity.js';

function allJumpers({ model, jumpers }: BoardDescription): string[][] {
  return ALL_JUMPERS.filter((jumper) => isOnBoard(jumper, model)).map((jumper) => [
    jumper,
    jumpers.includes(jumper) ? 'FIT' : 'open',
    JUMPERS[jumper],
  ]);
}

function romRows({ romReports, romFiles }: BoardDescription): string[][] {
  return Object.entries(romReports).map(([socket, report]) => [
    socket,
    `sum ${addressH(report.sum)}`,
    identityOf(report, romFiles[socket as RomSocket]),
  ]);
}

export function JumperSheet({ bench: { build, project } }: ViewProps): JSX.Element {
  return useMemo(() => {
    const { board, peer, report } = build;
    const own = [board, peer].flatMap((one) => {
      const prefix = one === peer ? 'Peer: ' : '';
      return one
        ? [
            { title: `${prefix}EPROMs`, rows: romRows(one) },
            { title: `${prefix}Every jumper`, rows: allJumpers(one) },
          ]
        : [];
    });
    const conflicts = {
      title: 'Conflicts',
      rows: (report?.conflicts ?? []).map(({ cause, mend }) => [`${cause}. ${mend}.`]),
    };
    const sections = [conflicts, ...(report?.sections ?? []), ...own].filter(({ rows }) => rows.length > 0);
    return (
      <article class="jumper-sheet">
        <h2>
          {project.name}: jumper sheet for an SBC {board?.model}
        </h2>
        {sections.map(({ title, rows }) => (
          <section key={title}>
            <h3>{title}</h3>
            <Table rows={rows} />
          </section>
        ))}
      </article>
    );
  }, [build, project.name]);
}
