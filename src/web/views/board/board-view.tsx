// The Board tab.

import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { IoSocket } from '../../../hardware/board/io-sockets.js';
import { IO_SOCKETS } from '../../../hardware/board/io-sockets.js';
import type { RomSocket } from '../../../hardware/board/rom-sockets.js';
import type { CheckSection } from '../../../machine/check-sections.js';
import { rowsOf } from '../../../machine/check-sections.js';
import type { BoardDescription } from '../../worker/protocol.js';
import { MACHINE_FILE } from '../../worker/protocol.js';
import { onDemand } from '../on-demand.js';
import type { ViewProps } from '../widgets.js';
import { Block, Pairs } from '../widgets.js';
import { BoardDrawing } from './board-drawing.js';
import { Cage } from './card-cage.js';
import { describeLive, LiveOverlay } from './live-overlay.js';

const IoSocketDialog = onDemand(async () => (await import('./socket-dialogs.js')).IoSocketDialog, null);
const RomSocketDialog = onDemand(async () => (await import('./socket-dialogs.js')).RomSocketDialog, null);

const INVITATION = 'Point at a chip to learn what it does, or click a jumper or a socket. Step to watch the bus.';

function OneBoard({ bench, board, peer }: ViewProps & { board: BoardDescription; peer: boolean }): JSX.Element {
  const [socket, setSocket] = useState<IoSocket | RomSocket>();
  const [pointedAt, setPointedAt] = useState<string>();
  const { report } = bench.build;
  const live = bench.frame?.live;
  // A step brings the bus back to the caption.
  useEffect(() => setPointedAt(undefined), [board, live?.moment]);
  // The drawing is large, and changes only with the build.
  const drawing = useMemo(() => {
    const conflicts = (report?.conflicts ?? []).filter((conflict) => (conflict.peer ?? false) === peer);
    return (
      <BoardDrawing
        bench={bench}
        board={board}
        peer={peer}
        conflicts={conflicts}
        onSocket={setSocket}
        onPoint={setPointedAt}
      />
    );
  }, [bench, board, peer, report]);
  const dialog = { bench, board, peer, onClose: () => setSocket(undefined) };
  const usual = live ? describeLive(live) : INVITATION;
  return (
    <div class="one-board">
      {bench.build.peer && <h2>{peer ? 'The second board' : 'The first board'}</h2>}
      <div class="board-frame" onPointerLeave={({ pointerType }) => pointerType !== 'touch' && setPointedAt(undefined)}>
        <div class={live ? 'layers live' : 'layers'}>
          {drawing}
          {live && <LiveOverlay live={live} model={board.model} peer={peer} />}
        </div>
      </div>
      <p class="caption board-caption">{pointedAt ?? (!peer && usual)}</p>
      {socket && socket in IO_SOCKETS && <IoSocketDialog {...dialog} socket={socket as IoSocket} />}
      {socket && !(socket in IO_SOCKETS) && <RomSocketDialog {...dialog} socket={socket as RomSocket} />}
    </div>
  );
}

export function BoardView({ bench }: ViewProps): JSX.Element {
  const { board, peer, report, problems } = bench.build;
  if (!board || !report)
    return (
      <div class="vacant">{problems.length > 0 && <p>The board will be drawn once {MACHINE_FILE} can be read.</p>}</div>
    );
  const jumpers = (kind: CheckSection['kind']): string =>
    rowsOf(report, kind)
      .map(([name]) => name)
      .join(', ') || 'none';
  return (
    <>
      <div class={peer ? 'boards two' : 'boards'}>
        <OneBoard bench={bench} board={board} peer={false} />
        {peer && <OneBoard bench={bench} board={peer} peer />}
      </div>
      <div role="status">
        {report.conflicts.map(({ cause, mend }) => (
          <p key={cause} class="conflict-note">
            <b>Conflict:</b> {cause}. {mend}.
          </p>
        ))}
      </div>
      <div class="columns">
        <Block
          title="As jumpered"
          extra={
            <button type="button" onClick={() => print()}>
              Print the jumper sheet
            </button>
          }
        >
          <Pairs
            rows={[
              ...rowsOf(report, 'serial'),
              ['added', jumpers('jumpers-to-add')],
              ['removed', jumpers('jumpers-to-remove')],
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
    </>
  );
}
