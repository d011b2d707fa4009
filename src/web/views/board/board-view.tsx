// The Board tab.
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { IO_SOCKETS, type IoSocket } from '../../../board/io-sockets.js';
import type { RomSocket } from '../../../board/rom-sockets.js';
import { Block, Pairs, type ViewProps } from '../widgets.js';
import { BoardDrawing } from './board-drawing.js';
import { Cage } from './card-cage.js';
import { IoSocketDialog, RomSocketDialog } from './socket-dialogs.js';

const INVITATION = 'Click a jumper or a socket. Each change is written to machine.yaml, and the board powers up again.';

export function BoardView({ bench }: ViewProps): JSX.Element {
  const { board, problems } = bench.build;
  const [socket, setSocket] = useState<IoSocket | RomSocket>();
  const [pointedAt, setPointedAt] = useState(INVITATION);
  useEffect(() => {
    if (board) setPointedAt(INVITATION);
  }, [board]);
  // The drawing is large, and changes only with the build.
  const drawing = useMemo(
    () => board && <BoardDrawing bench={bench} board={board} onSocket={setSocket} onPoint={setPointedAt} />,
    [bench, board],
  );
  if (!board) {
    const mend = (
      <button type="button" onClick={() => bench.showLine(problems[0])}>
        Go to the first error
      </button>
    );
    return (
      <div class="vacant">
        {problems.length > 0 && (
          <>
            <p>The board cannot be drawn until the errors in its files are mended.</p>
            {mend}
          </>
        )}
      </div>
    );
  }
  const { conflicts, sections } = board.report;
  const rows = (title: string): string[][] => sections.find((section) => section.title.startsWith(title))?.rows ?? [];
  const jumpers = (title: string): string =>
    rows(title)
      .map(([name]) => name)
      .join(', ') || 'none';
  const dialog = { bench, board, onClose: () => setSocket(undefined) };
  return (
    <>
      <div class="board-frame" onPointerLeave={() => setPointedAt(INVITATION)}>
        {drawing}
      </div>
      <p class="caption">{pointedAt}</p>
      <div role="status">
        {conflicts.map(({ cause, mend }) => (
          <p key={cause} class="conflict-note">
            <b>Conflict:</b> {cause}. {mend}.
          </p>
        ))}
      </div>
      <div class="columns">
        <Block title="As jumpered">
          <Pairs
            rows={[
              ...rows('Serial port'),
              ['added', jumpers('Jumpers to add')],
              ['removed', jumpers('Jumpers to remove')],
            ]}
          />
          <label class="row">
            Model
            <select
              value={board.model}
              onChange={({ currentTarget }) => bench.edit({ kind: 'set', changes: [[['board'], currentTarget.value]] })}
            >
              <option>80/10</option>
              <option>80/10A</option>
            </select>
          </label>
        </Block>
        <Cage bench={bench} />
      </div>
      {socket &&
        (socket in IO_SOCKETS ? (
          <IoSocketDialog {...dialog} socket={socket as IoSocket} />
        ) : (
          <RomSocketDialog {...dialog} socket={socket as RomSocket} />
        ))}
    </>
  );
}
