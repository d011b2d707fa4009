// The drawing of the board.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { IO_PARTS, IO_SOCKETS, type IoSocket } from '../../../board/io-sockets.js';
import { isOnBoard, JUMPERS, type Jumper } from '../../../board/jumpers.js';
import { ROM_SOCKETS, type RomSocket, socketAddress } from '../../../board/rom-sockets.js';
import { addressH } from '../../../core/text-format.js';
import type { Build } from '../../worker/protocol.js';
import { dropOn, roveAmong, type ViewProps } from '../widgets.js';
import {
  BOARD,
  type Box,
  type Chip,
  CONNECTORS,
  CRYSTAL,
  chipsOf,
  JUMPER_GROUPS,
  JUMPER_TILE,
  romBox,
  SOCKET_BOXES,
} from './board-layout.js';

interface DrawingProps extends ViewProps {
  board: NonNullable<Build['board']>;
  onSocket(socket: IoSocket | RomSocket): void;
  /** The part under the pointer or the focus, in words. */
  onPoint(text: string): void;
}

const PIN_PITCH = 8.2;

/** A dual in-line package, or with no part its empty socket. */
function Dip({
  x,
  y,
  width,
  height,
  part,
  designator,
  ceramic,
  kind = '',
}: Omit<Chip, 'part'> & { part?: string; kind?: string }): JSX.Element {
  const upright = height > width;
  const length = upright ? height : width;
  const pitch = length > 100 ? 1.3 * PIN_PITCH : PIN_PITCH;
  const count = Math.floor(length / pitch);
  const reach = part ? 3.5 : -7;
  const pins = Array.from({ length: count }, (_, n) => (length - (count - 1) * pitch) / 2 + n * pitch).map((at) =>
    upright ? `M${-reach} ${at}h4M${width + reach} ${at}h-4` : `M${at} ${-reach}v4M${at} ${height + reach}v-4`,
  );
  const [middleX, middleY] = [width / 2, height / 2];
  return (
    <g class={`dip ${part ? '' : 'empty'} ${ceramic ? 'ceramic' : ''} ${kind}`} transform={`translate(${x} ${y})`}>
      <rect class="body" width={width} height={height} rx={2} />
      <path class="pins" d={pins.join('')} />
      {part && (
        <path class="notch" d={upright ? `M${middleX - 4} 0a4 4 0 0 0 8 0` : `M0 ${middleY - 5}a5 5 0 0 1 0 10`} />
      )}
      {ceramic && <rect class="lid" x={middleX - 34} y={6} width={68} height={height - 12} rx={3} />}
      {kind === 'eprom' && part && (
        <>
          <circle class="window" cx={middleX} cy={36} r={13} />
          <rect class="die" x={middleX - 5} y={31} width={10} height={10} />
        </>
      )}
      {designator && (
        <text class="silk" x={upright ? middleX : 12} y={upright ? -5 : -8}>
          {designator}{' '}
        </text>
      )}
      {part && (
        <text
          class="part"
          transform={
            kind === 'eprom'
              ? `translate(${middleX} 76)`
              : `translate(${middleX} ${middleY + (upright ? 1 : 0)}) rotate(${upright ? -90 : 0})`
          }
        >
          {part}
        </text>
      )}
    </g>
  );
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

export function BoardDrawing({ bench, board, onSocket, onPoint }: DrawingProps): JSX.Element {
  const [current, setCurrent] = useState('A3');
  const inConflict = new Set(board.report.conflicts.flatMap(({ cause }) => cause.match(/\d+-\d+/g) ?? []));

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
    const toggle = (): unknown => bench.edit({ kind: 'jumper', jumper: name, fitted: !fitted });
    return control(name, `Jumper ${name}: ${JUMPERS[name]}`, { x, y, ...JUMPER_TILE }, toggle, posts, {
      role: 'switch',
      'aria-checked': fitted,
    });
  };

  return (
    <svg
      class="board"
      viewBox={`0 0 ${BOARD.width} ${BOARD.height}`}
      aria-label="The board. The arrow keys move among its sockets and jumpers."
      onKeyDown={roveAmong('.control')}
    >
      <rect class="laminate" y={18} width={BOARD.width} height={BOARD.height - 36} rx={8} />
      <path class="tracks" d={TRACKS} />
      {CONNECTORS.map((connector) => (
        <Fingers key={connector.name} {...connector} />
      ))}
      {chipsOf(board.model === '80/10' ? '8111' : '8102').map((chip) => (
        <Dip key={`${chip.x} ${chip.y}`} {...chip} />
      ))}
      <text class="silk caption" x={370} y={373}>
        RAM 3C00H-3FFFH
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
        const label = `ROM socket ${socket}: ${part ?? 'empty'}, at ${addressH(socketAddress(socket, board.romPart))}`;
        return control(
          socket,
          label,
          around(romBox(n)),
          () => onSocket(socket),
          <Dip {...romBox(n)} designator={socket} part={part} kind="eprom" />,
          dropOn(bench, { rom: socket }),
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
    </svg>
  );
}
