// The dialogs that fit a ROM, a driver or a terminator.

import type { JSX } from 'preact';
import { addressH, rangeH } from '../../../core/text-format.js';
import {
  describeIoPart,
  IO_PART_NAMES,
  IO_SOCKETS,
  type IoPart,
  type IoSocket,
} from '../../../hardware/board/io-sockets.js';
import { ROM_PART_NAMES, ROM_PARTS, type RomSocket, socketAddress } from '../../../hardware/board/rom-sockets.js';
import { download } from '../../projects/download.js';
import type { BoardDescription } from '../../worker/protocol.js';
import { Dialog, FileButton, Pairs, type ViewProps } from '../widgets.js';
import { identityOf } from './rom-identity.js';

interface SocketProps<Socket> extends ViewProps {
  board: BoardDescription;
  peer: boolean;
  socket: Socket;
  onClose(): void;
}

export function IoSocketDialog({ bench, board, peer, socket, onClose }: SocketProps<IoSocket>): JSX.Element {
  const choice = (part: IoPart | undefined): JSX.Element => (
    <button
      key={part}
      type="button"
      aria-pressed={board.sockets[socket] === part}
      onClick={() => {
        bench.edit({ kind: 'set', peer, changes: [[['sockets', socket], part]] });
        onClose();
      }}
    >
      <b>{part ?? 'Empty'}</b> <span>{part && describeIoPart(part)}</span>
    </button>
  );
  return (
    <Dialog title={`Socket ${socket}: ${IO_SOCKETS[socket].carries}`} onClose={onClose}>
      <p>An output needs a driver, and an input needs a terminator.</p>
      <div class="choices">{[...IO_PART_NAMES, undefined].map(choice)}</div>
    </Dialog>
  );
}

export function RomSocketDialog({ bench, board, peer, socket, onClose }: SocketProps<RomSocket>): JSX.Element {
  const { romPart, rom } = board;
  const image = rom[socket];
  const report = board.romReports[socket];
  return (
    <Dialog
      title={`ROM socket ${socket}: ${rangeH(socketAddress(socket, romPart), ROM_PARTS[romPart].size)}`}
      onClose={onClose}
    >
      {report && (
        <Pairs
          rows={[
            ['holds', identityOf(report, board.romFiles[socket])],
            ['sum', addressH(report.sum)],
            ['CRC-32', report.crc32],
            ...report.doubts.map((warning) => ['warning', warning]),
          ]}
        />
      )}
      <p>It takes a binary or Intel HEX. You can also drop a file on the socket.</p>
      <label class="row">
        All four sockets are for the
        <select
          value={romPart}
          onChange={({ currentTarget }) =>
            bench.edit({ kind: 'set', peer, changes: [[['rom', 'part'], currentTarget.value]] })
          }
        >
          {ROM_PART_NAMES.map((part) => (
            <option key={part}>{part}</option>
          ))}
        </select>
      </label>
      <div class="row">
        <FileButton bench={bench} target={{ rom: socket, peer }} onChosen={onClose}>
          Fit an image
        </FileButton>
        <button
          type="button"
          disabled={!image}
          onClick={() => {
            if (image) download(`${socket}.bin`, image);
          }}
        >
          Download its image
        </button>
        <button
          type="button"
          disabled={!image}
          onClick={() => {
            bench.edit({ kind: 'rom', peer, socket, file: undefined });
            onClose();
          }}
        >
          Take it out
        </button>
      </div>
    </Dialog>
  );
}
