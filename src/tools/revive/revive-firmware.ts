// From one placed firmware to a machine that runs it: its cards, its wiring, its source and a plugin.

import { KILOBYTE } from '../../core/bytes.js';
import { addressH, byteH, listOf } from '../../core/text-format.js';
import { flatten } from '../../formats/images/image.js';
import type { Note } from '../../formats/symbols/notes.js';
import { USART } from '../../hardware/address-map.js';
import type { Warning } from '../../hardware/board/warnings/warnings.js';
import { formatWarning } from '../../hardware/board/warnings/warnings.js';
import { monitorExtent } from '../../hardware/roms/known-roms.js';
import { findCode } from '../../toolchain/disasm/code-search.js';
import { disassemble } from '../../toolchain/disasm/disassembler.js';
import { isPortAccess } from '../../toolchain/disasm/instruction-text.js';
import type { Exploration } from './exploring/signs.js';
import { usesBoardPorts } from './exploring/signs.js';
import { machineText } from './machine-text.js';
import { MemoryPlan } from './memory-plan.js';
import { describeChip, guessChips } from './other-chips.js';
import type { Placed } from './placing/place-dumps.js';
import { PLUGIN_CARD, pluginText } from './plugin-text.js';
import type { Section } from './report.js';
import { describePlaced } from './report.js';
import { WiringSearch, wiringSettings } from './search.js';
import type { Conclusion } from './settings.js';
import { configOf, standInSettings } from './settings.js';
import { printableLines, signsOfLife } from './signs-of-life.js';
import type { RunRecord, Wiring } from './trial.js';
import { awaitedPort, parallelIndexOf, runTrial } from './trial.js';
import type { UnknownPort } from './unknown-ports.js';
import { describePort, unknownPorts } from './unknown-ports.js';
import { anotherBoard, faultsOfRun, missingParts, optionalParts } from './verdict.js';

export interface RevivedFirmware {
  faults: string[];
  remarks: string[];
  /** A line for each part. */
  places: string[];
  /** The rest of its report. */
  sections: Section[];
  said: string;
  files: Map<string, string | Uint8Array>;
}

export interface FirmwareOptions {
  notes: readonly Note[] | undefined;
  progress(text: string): void;
  /** What the names of its files begin with. */
  prefix: string;
  hasUnplacedParts: boolean;
}

const MOST_WARNINGS = 10;

export function reviveFirmware(
  parts: readonly Placed[],
  exploration: Exploration,
  options: FirmwareOptions,
): RevivedFirmware {
  const { notes, progress, prefix } = options;
  const plan = new MemoryPlan(parts, exploration.wants, prefix);
  const places = parts.map((part) => describePlaced(part, plan.part));
  const chips = guessChips(exploration.ports);
  const isMonitor = monitorExtent(flatten(plan.image, 0, 2 * KILOBYTE)) > 0;
  const sourceFrom = (executed: Iterable<number>): [string, string] => [
    `${prefix}firmware.asm`,
    disassemble(plan.image, { executed, read: exploration.read, notes, isMonitor }),
  ];
  const foreign = anotherBoard(exploration, chips);
  if (foreign) {
    const ports = unknownPorts(plan.image, exploration.ports, []).map(describePort);
    const files = new Map([...plan.files, sourceFrom(exploration.executed)] as [string, string | Uint8Array][]);
    return { faults: [foreign], remarks: [], places, sections: [['The ports that it uses', ports]], said: '', files };
  }

  const trial = new WiringSearch(plan, progress).run();
  const executed = new Set([...trial.executed, ...exploration.executed]);
  // Code that did not run shows more ports and more RAM.
  const code = [...findCode(plan.image, { executed, read: exploration.read }).instructions.values()];
  const stored = new Set(code.filter(({ opcode }) => /^(STA|SHLD)$/.test(opcode.mnemonic)).map(({ data }) => data));
  const named = code.filter(({ opcode }) => isPortAccess(opcode)).map(({ data }) => data);
  const parallel = [...named, ...trial.ports.keys()].flatMap((port) => parallelIndexOf(port) ?? []);
  const wiring = { ...trial.wiring, portsUsed: new Set([...trial.wiring.portsUsed, ...parallel]) };
  const ports = unknownPorts(plan.image, exploration.ports, code);
  const board = [
    ...wiringSettings(wiring),
    ...plan.ramCards((address) => trial.isWritten(address) || stored.has(address)),
  ];
  const standIns = standInsFor(ports, trial.wiring);
  const config = configOf([...board, ...standIns]);
  const check = runTrial(
    { ...config, rom: plan.rom, cards: [...plan.promCards, ...(config.cards ?? [])] },
    trial.wiring,
  );

  const life = signsOfLife(check, exploration);
  const ofRun = faultsOfRun(plan, check.runaway ? check : trial);
  const missing = missingParts(plan, exploration, options.hasUnplacedParts);
  const faults = ofRun.length > 0 ? ofRun : missing;
  // Bytes that are not firmware at all soon write to some port.
  const isInDoubt = options.hasUnplacedParts || parts.some(({ misreading }) => misreading);
  if (faults.length === 0 && isInDoubt && !usesBoardPorts(exploration))
    faults.push(
      "the firmware uses none of the board's ports, so nothing shows that the dumps are rightly read and placed",
    );
  if (faults.length + life.length === 0)
    faults.push(`the machine shows no sign of life; it was left ${describeEnd(check)}`);
  const settings = [...plan.settings, ...board, ...standIns];
  const ownCard = { key: 'cards', value: { type: PLUGIN_CARD }, why: `the card of ${prefix}instrument.mjs` };
  const files = new Map<string, string | Uint8Array>([
    [`${prefix}machine.yaml`, machineText(settings)],
    ...plan.files,
    sourceFrom(executed),
    [`${prefix}instrument.mjs`, pluginText(ports, trial.wiring, `${prefix}instrument.yaml`, `${prefix}instrument.mjs`)],
    [`${prefix}instrument.yaml`, machineText([...plan.settings, ...board, ownCard])],
  ]);
  const said = printableLines(check.said.join(''));
  const isOwnGuess = ({ key, isGuess }: Conclusion): boolean => Boolean(isGuess) && key !== 'rom.sockets';
  const sections: Section[] = [
    ['Signs of life', check.runaway ? [] : life],
    [
      'Ports that nothing on the board answers',
      [...ports.map(describePort), ...chips.map((chip) => `this looks like ${describeChip(chip)}`)],
    ],
    ['Guesses', board.filter(isOwnGuess).map(({ key, why }) => `${key}: ${why}`)],
    ['Warnings that remain', ownWarnings(check).slice(0, MOST_WARNINGS).map(formatWarning)],
    [
      'What the firmware says, given Return and ?',
      (said || `(nothing; it was left ${describeEnd(check)})`).split('\n'),
    ],
  ];
  const [later] = chips.filter(({ boards }) => boards);
  const remarks = later
    ? [`this is firmware for another board: it sets up ${describeChip(later)}. Here a stand-in takes that chip's place`]
    : [];
  return { faults, remarks: [...remarks, ...optionalParts(plan, exploration)], places, sections, said, files };
}

function standInsFor(ports: readonly UnknownPort[], wiring: Wiring): Conclusion[] {
  const reasonFor = (run: number[]): string =>
    `the firmware uses port ${listOf(run.map(byteH), 'and')}${run.some((port) => wiring.inputs.has(port)) ? '; these values let it go on' : ''}`;
  return standInSettings(
    ports.map(({ port }) => port),
    wiring,
    reasonFor,
  );
}

/** Firmware that takes no keys is not to blame for the overrun that the trial's keys cause. */
function ownWarnings({ warnings, ports }: RunRecord): Warning[] {
  return warnings.filter(({ kind }) => kind !== 'overrun' || ports.get(USART)?.reads);
}

function describeEnd(run: RunRecord): string {
  const awaited = awaitedPort(run);
  return awaited === undefined
    ? `running at ${addressH(run.endedAt)}`
    : `waiting at ${addressH(run.endedAt)} for port ${byteH(awaited)}`;
}
