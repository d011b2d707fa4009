// Expands friendly settings, such as a baud rate, to the jumpers and parts that they stand for.

import { CRYSTAL_HZ } from '../../core/time.js';
import { BAUD_TAPS, baudClockTicks, baudSetting } from './baud-rate.js';
import type { BoardConfig, InterruptSource, SerialConfig } from './board-config.js';
import type { FaultPlan } from './faults.js';
import { planFaults } from './faults.js';
import type { FittedSockets } from './io-sockets.js';
import { ALL_JUMPERS, type BoardModel, factoryJumpers, isOnBoard, type Jumper, parseJumper } from './jumpers.js';
import { ROM_PART_NAMES, ROM_PARTS, type RomPart, type SocketImages, splitRom } from './rom-sockets.js';

/** A board reduced to what is fitted. The wiring reads this, and never a friendly setting. */
export interface BoardPlan {
  model: BoardModel;
  jumpers: ReadonlySet<Jumper>;
  romPart: RomPart;
  rom: SocketImages;
  sockets: FittedSockets;
  onboardMemory: 'on' | 'off' | 'boot';
  /** Whether the failsafe timer is enabled. */
  failsafe: boolean;
  faults: FaultPlan;
  /** The periods of the clocks that reach the 8251, in ticks. */
  txc?: number;
  rxc?: number;
}

type Change = readonly [add: readonly Jumper[], remove: readonly Jumper[]];

/** Tables 4-2a and 4-2b. The two roles differ only in the cable, and in the names of the lines. */
const RS232: Change = [
  ['37-38', '2-3', '27-28', '29-30', '22-23'],
  ['38-39', '1-2', '27-29', '23-24'],
];

const INTERRUPTS: Record<InterruptSource, Change> = {
  rxrdy: [['16-17'], ['15-16']],
  txrdy: [['19-21'], ['19-20']],
  txe: [['18-19'], ['19-20']],
  port1: [['49-50'], ['48-49', '50-51']],
  port2: [['45-46'], ['44-45', '46-47']],
};

const PORT_1 = { output: '40-41', input: '41-42', bidirectional: '41-43' } as const;
const ROM_JUMPERS = ALL_JUMPERS.filter((jumper) => !isOnBoard(jumper, '80/10'));

export function isRs232(serial: SerialConfig = {}): boolean {
  return (serial.interface ?? (serial.role || serial.adapter ? 'rs232' : 'current-loop')) === 'rs232';
}

function serialChanges(serial: SerialConfig = {}): Change[] {
  const changes: Change[] = isRs232(serial) ? [RS232] : [];
  if (serial.baud !== undefined)
    changes.push([baudSetting(serial.baud, serial.factor).jumpers, [...BAUD_TAPS.map(([tap]) => tap), '56-57']]);
  if (serial.txClock !== undefined) changes.push([['32-33'], ['33-34', '25-26']]);
  if (serial.rxClock !== undefined) changes.push([['36-39'], ['35-36']]);
  return changes;
}

export function planBoard(config: BoardConfig): BoardPlan {
  const [add, remove] = [config.jumpers?.add, config.jumpers?.remove].map((names = []) => names.map(parseJumper));
  const part = config.rom?.part;
  const needsA = (part && !ROM_PARTS[part].fitsOriginal) || add.some((jumper) => ROM_JUMPERS.includes(jumper));
  const model = config.board ?? (needsA ? '80/10A' : '80/10');
  const changes: Change[] = [
    ...(part && model === '80/10A' ? [[ROM_PARTS[part].jumpers, ROM_JUMPERS] as const] : []),
    ...serialChanges(config.serial),
    ...(config.port1 ? [[[PORT_1[config.port1]], ['40-41']] as const] : []),
    ...(config.interrupts ?? []).map((source) => INTERRUPTS[source]),
    [add, remove],
  ];
  const jumpers = factoryJumpers(model);
  for (const [fitted, removed] of changes) {
    for (const jumper of removed) jumpers.delete(jumper);
    for (const jumper of fitted) jumpers.add(jumper);
  }

  const romPart =
    part ?? ROM_PART_NAMES.find((name) => ROM_PARTS[name].jumpers.every((jumper) => jumpers.has(jumper))) ?? '8708';
  const clock = (internal: Jumper, external: Jumper, hertz: number | undefined): number | undefined => {
    if (jumpers.has(internal)) return baudClockTicks(jumpers);
    return jumpers.has(external) && hertz ? Math.round(CRYSTAL_HZ / hertz) : undefined;
  };
  return {
    model,
    jumpers,
    romPart,
    rom: { ...(config.rom?.image && splitRom(config.rom.image, romPart)), ...config.rom?.sockets },
    sockets: config.sockets ?? {},
    onboardMemory: config.onboardMemory ?? 'on',
    failsafe: config.failsafe ?? true,
    faults: planFaults(config.faults ?? [], { model, sockets: config.sockets ?? {} }),
    txc: clock('33-34', '32-33', config.serial?.txClock),
    rxc: clock('35-36', '36-39', config.serial?.rxClock),
  };
}
