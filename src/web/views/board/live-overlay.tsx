// What lies over the drawing while the machine is stepped: the bus, the chip that answers, and the pins of J1 and J2.

import type { JSX } from 'preact';
import { byteH, hex } from '../../../core/text-format.js';
import type { BoardModel } from '../../../hardware/board/jumpers.js';
import { ROM_SOCKETS } from '../../../hardware/board/rom-sockets.js';
import type { Responder } from '../../../hardware/board/selected-chip.js';
import type { MachineCycle } from '../../../hardware/chips/i8080/bus.js';
import { CycleStatus, StatusBit } from '../../../hardware/chips/i8080/bus.js';
import type { ConnectorName } from '../../../hardware/devices/pin-names.js';
import { PINS } from '../../../hardware/devices/pin-names.js';
import { cycleKind } from '../../../tools/trace/instruction-cycles.js';
import type { Live } from '../../worker/protocol.js';
import type { Box } from './board-layout.js';
import { BOARD, CONNECTORS, chipsOf, romBox } from './board-layout.js';

const READOUT: Box = { x: 676, y: 464, width: 270, height: 72 };
const CPU = { x: 480, y: 250 };

function boxesOf(part: Responder, model: BoardModel): Box[] {
  const rom = (ROM_SOCKETS as readonly string[]).indexOf(part);
  if (rom >= 0) return [romBox(rom)];
  if (part === 'P1') return [{ x: 48, y: BOARD.height - 26, width: 560, height: 24 }];
  const names: string[] = part === 'RAM' ? ['8111', '8102'] : [part];
  return chipsOf(model).filter((chip) => names.includes(chip.designator ?? chip.part));
}

function around(boxes: readonly Box[]): Box {
  const [first, last] = [boxes[0], boxes[boxes.length - 1]];
  return { x: first.x - 7, y: first.y - 7, width: last.x + last.width - first.x + 14, height: first.height + 14 };
}

/** The signals are on the odd pins, each of which has a finger on this side of the board. */
function Pins({ name, levels }: { name: ConnectorName; levels: number }): JSX.Element {
  const { x, width, fingers } = CONNECTORS[name === 'J1' ? 0 : 1];
  const pitch = (width - 8) / fingers;
  const ports = [0, 1, 2].map((n) => `${n + (name === 'J1' ? 1 : 4)}:${hex((levels >> (8 * n)) & 0xff, 2)}`);
  return (
    <g data-pins={name}>
      {PINS[name].map((pin, line) => (
        <rect
          key={pin}
          class={(levels >> line) & 1 ? 'pin high' : 'pin low'}
          data-pin={`${name}-${pin}`}
          x={x + 5 + ((pin - 1) / 2) * pitch}
          y={1}
          width={pitch - 2}
          height={22}
        />
      ))}
      <rect class="readout" x={x + 62} y={118} width={186} height={20} rx={3} />
      <text class="levels" x={x + 155} y={133}>
        pins {ports.join(' ')}
      </text>
    </g>
  );
}

function addressOf({ status, address }: MachineCycle): string {
  return status & (StatusBit.INP | StatusBit.OUT) ? hex(address & 0xff, 2) : hex(address, 4);
}

/** The same in words, for the caption and for a screen reader. */
export function describeLive({ cycle, responder }: Live): string {
  if (!cycle) return 'No bus cycle: the CPU is halted, or has yet to start.';
  if (cycle.status === CycleStatus.HALT) return 'Last cycle: the CPU halts.';
  return `Last cycle: ${cycleKind(cycle.status)}, address ${addressOf(cycle)}H, data ${byteH(cycle.data)}${responder ? `, answered by ${responder.name}` : ''}. Blue pins are low.`;
}

export function LiveOverlay({ live, model, peer }: { live: Live; model: BoardModel; peer: boolean }): JSX.Element {
  const { cycle, responder } = peer ? { cycle: undefined, responder: undefined } : live;
  const pins = live.pins[Number(peer)];
  const selected = responder && around(boxesOf(responder.part, model));
  return (
    <svg class="overlay" viewBox={`0 0 ${BOARD.width} ${BOARD.height}`} aria-hidden="true">
      {selected && (
        <>
          <path
            class="bus"
            d={`M${CPU.x - 110} ${CPU.y}H350V${selected.y + selected.height / 2}H${selected.x > 350 ? selected.x : selected.x + selected.width}`}
          />
          <rect class="selected" data-selected={responder.part} {...selected} rx={6} />
        </>
      )}
      {pins && <Pins name="J1" levels={pins.J1} />}
      {pins && <Pins name="J2" levels={pins.J2} />}
      {cycle && (
        <g>
          <rect class="readout" {...READOUT} rx={5} />
          <text class="kind" x={READOUT.x + 12} y={READOUT.y + 26}>
            {cycleKind(cycle.status)}
          </text>
          <text class="values" x={READOUT.x + 12} y={READOUT.y + 58}>
            <tspan>addr</tspan> {addressOf(cycle)} <tspan>data</tspan>{' '}
            {cycle.status === CycleStatus.HALT ? '--' : hex(cycle.data, 2)}
          </text>
        </g>
      )}
    </svg>
  );
}
