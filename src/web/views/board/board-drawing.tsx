// The drawing of the board.

import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { addressH, hex } from '../../../core/text-format.js';
import { RAM_RANGE } from '../../../hardware/address-map.js';
import { IO_PARTS, IO_SOCKETS, type IoSocket } from '../../../hardware/board/io-sockets.js';
import { isOnBoard, JUMPERS, type Jumper } from '../../../hardware/board/jumpers.js';
import { ROM_SOCKETS, type RomSocket, socketAddress } from '../../../hardware/board/rom-sockets.js';
import type { Conflict } from '../../../hardware/board/warnings/jumper-conflicts.js';
import type { BoardDescription } from '../../worker/protocol.js';
import { dropOn, roveAmong, type ViewProps } from '../widgets.js';
import {
  BOARD,
  type Box,
  CONNECTORS,
  CRYSTAL,
  chipsOf,
  JUMPER_GROUPS,
  JUMPER_TILE,
  romBox,
  SOCKET_BOXES,
} from './board-layout.js';
import { describeChip } from './chip-help.js';
import { Dip } from './dip.js';
import { identityOf } from './rom-identity.js';

interface DrawingProps extends ViewProps {
  board: BoardDescription;
  /** It is the second of two boards. */
  peer: boolean;
  conflicts: readonly Conflict[];
  onSocket(socket: IoSocket | RomSocket): void;
  /** The part under the pointer or the focus, in words. */
  onPoint(text: string): void;
}

function Fingers({ name, x, width, fingers, top }: (typeof CONNECTORS)[number]): JSX.Element {
  const y = top ? 0 : BOARD.height - 26;
  const pitch = (width - 8) / fingers;
  return (
    <g>
      <rect class="laminate" x={x} y={y} width={width} height={26} rx={3} />
      <path
        class="fingers"
        stroke-width={pitch * 0.62}
        d={Array.from({ length: fingers }, (_, n) => `M${x + 4 + (n + 0.5) * pitch} ${top ? 1 : y + 3}v22`).join('')}
      />
      <text class="silk caption" x={top ? x - 22 : x} y={top ? 36 : y - 5}>
        {name}
      </text>
    </g>
  );
}

/** Tracks, for the look of it. */
const TRACKS = [0, 1, 2, 3, 4, 5]
  .map((n) => `M${338 + 4 * n} 30V${200 - 4 * n}H${650 + 4 * n}V534M${338 + 4 * n} ${204 + 4 * n}V534`)
  .join('');

export function BoardDrawing({ bench, board, peer, conflicts, onSocket, onPoint }: DrawingProps): JSX.Element {
  const [current, setCurrent] = useState('A3');
  const inConflict = new Set(conflicts.flatMap(({ jumpers = [] }) => jumpers));

  const control = (
    id: string,
    label: string,
    box: Box,
    act: () => void,
    children: ComponentChildren,
    more: object = {},
  ): JSX.Element => (
    // biome-ignore lint/a11y/useSemanticElements: a drawing has no button element
    <g
      key={id}
      class="control"
      role="button"
      aria-label={label}
      tabindex={id === current ? 0 : -1}
      onClick={act}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        act();
      }}
      onFocus={() => {
        setCurrent(id);
        onPoint(label);
      }}
      onPointerEnter={() => onPoint(label)}
      {...more}
    >
      <rect class="halo" {...box} rx={4} />
      {children}
    </g>
  );
  const around = ({ x, y, width, height }: Box): Box => ({
    x: x - 8,
    y: y - 18,
    width: width + 16,
    height: height + 24,
  });

  const jumper = (name: Jumper, x: number, y: number): JSX.Element => {
    const fitted = board.jumpers.includes(name);
    const posts = (
      <g
        class={`jumper ${fitted ? 'fitted' : ''} ${inConflict.has(name) && fitted ? 'conflict' : ''}`}
        transform={`translate(${x} ${y})`}
      >
        {fitted && <path class="wire" d="M12 10H31" />}
        <path class="posts" d="M9 10h6M28 10h6" />
        <text class="silk" x={21.5} y={28}>
          {name}
        </text>
      </g>
    );
    const toggle = (): unknown => bench.edit({ kind: 'jumper', peer, jumper: name, fitted: !fitted });
    return control(name, `Jumper ${name}: ${JUMPERS[name]}`, { x, y, ...JUMPER_TILE }, toggle, posts, {
      role: 'switch',
      'aria-checked': fitted,
    });
  };

  return (
    <svg
      class="board"
      viewBox={`0 0 ${BOARD.width} ${BOARD.height}`}
      aria-label={`The ${peer ? 'second ' : ''}board. The arrow keys move among its sockets, jumpers and chips.`}
      onKeyDown={roveAmong('.control')}
    >
      <rect class="laminate" y={18} width={BOARD.width} height={BOARD.height - 36} rx={8} />
      <path class="tracks" d={TRACKS} />
      {CONNECTORS.map((connector) => (
        <Fingers key={connector.name} {...connector} />
      ))}

      <text class="silk caption" x={370} y={373}>
        RAM {RAM_RANGE}
      </text>
      <rect class="crystal" {...CRYSTAL} rx={14} />
      <text class="stamp" x={CRYSTAL.x + CRYSTAL.width / 2} y={CRYSTAL.y + 18}>
        18.432
      </text>
      <text class="silk title" x={936} y={502}>
        SBC {board.model}
      </text>

      {SOCKET_BOXES.map(([socket, box]) => {
        const part = board.sockets[socket];
        const dip = (
          <Dip {...box} designator={socket} part={part?.replace('SBC-', '')} kind={part && IO_PARTS[part].kind} />
        );
        return control(
          socket,
          `Socket ${socket}: ${part?.replace('SBC-', '') ?? 'empty'}, for ${IO_SOCKETS[socket].carries}`,
          around(box),
          () => onSocket(socket),
          dip,
        );
      })}
      {ROM_SOCKETS.map((socket, n) => {
        const part = board.rom[socket] && board.romPart;
        const report = board.romReports[socket];
        const contents = report ? `; ${identityOf(report, board.romFiles[socket])}; sum ${addressH(report.sum)}` : '';
        const label = `ROM socket ${socket}: ${part ?? 'empty'}, at ${addressH(socketAddress(socket, board.romPart))}${contents}`;
        return control(
          socket,
          label,
          around(romBox(n)),
          () => onSocket(socket),
          <Dip {...romBox(n)} designator={socket} part={part} kind="eprom" />,
          dropOn(bench, { rom: socket, peer }),
        );
      })}
      {ROM_SOCKETS.map((socket, n) => {
        const { x, y, width, height } = romBox(n);
        const report = board.romReports[socket];
        return (
          report && (
            <text key={socket} class="sum" x={x + width / 2} y={y + height - 8}>
              {hex(report.sum, 4)}
            </text>
          )
        );
      })}
      {JUMPER_GROUPS.filter(({ jumpers }) => isOnBoard(jumpers[0], board.model)).map(
        ({ title, x, y, across, jumpers }) => (
          <g key={title}>
            <text class="silk caption" x={x + 6} y={y - 3}>
              {title}
            </text>
            {jumpers.map((name, n) =>
              jumper(name, x + (n % across) * JUMPER_TILE.width, y + Math.floor(n / across) * JUMPER_TILE.height),
            )}
          </g>
        ),
      )}
      {chipsOf(board.model).map((chip) => {
        const { name, help } = describeChip(chip);
        const label = `${name}: ${help}`;
        return control(`${chip.x} ${chip.y}`, label, chip, () => onPoint(label), <Dip {...chip} />, {
          role: 'img',
          class: 'control chip',
        });
      })}
    </svg>
  );
}
