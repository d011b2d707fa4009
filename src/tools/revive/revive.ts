// From unlabelled EPROM dumps to a machine file, images, source and a report.

import { KILOBYTE } from '../../core/bytes.js';
import { addressH, byteH, listOf, printable } from '../../core/text-format.js';
import { flatten } from '../../formats/images/image.js';
import type { Note } from '../../formats/symbols/notes.js';
import { NOTES_FILE } from '../../formats/symbols/notes.js';
import { isBoardPort } from '../../hardware/address-map.js';
import type { Warning } from '../../hardware/board/warnings/warnings.js';
import { formatWarning } from '../../hardware/board/warnings/warnings.js';
import { monitorExtent } from '../../hardware/roms/known-roms.js';
import { findCode } from '../../toolchain/disasm/code-search.js';
import { disassemble } from '../../toolchain/disasm/disassembler.js';
import { isPortAccess } from '../../toolchain/disasm/instruction-text.js';
import { looksLikeCode } from './dump-kind.js';
import type { Dump } from './dumps.js';
import { Findings, usableDumps } from './dumps.js';
import { machineText } from './machine-text.js';
import { MemoryPlan } from './memory-plan.js';
import { placeDumps } from './placement.js';
import { WiringSearch, wiringSettings } from './search.js';
import type { Conclusion } from './settings.js';
import { configOf, standInSettings } from './settings.js';
import { awaitedPort, parallelIndexOf, runTrial } from './trial.js';
import { faultsOfRun } from './verdict.js';

export interface ReviveOptions {
  /** The user's notes, for the source. */
  notes?: readonly Note[];
  /** Called with a line of text at each step of the search. */
  progress?(text: string): void;
}

export interface Revival {
  /** The problems that keep the firmware from running as it should. */
  faults: string[];
  /** What the firmware printed, by itself and after a few keys. */
  said: string;
  /** By name: report.txt and, unless there is nothing to run, machine.yaml, the images, firmware.asm and notes.yaml. */
  files: Map<string, string | Uint8Array>;
}

const EMPTY_NOTES = `# Your labels, comments and data ranges. The disassembler, the debugger and the workbench all read them.
# - { at: 0123H, label: GETCH, comment: waits for a key }
# - { at: 0400H, to: 041FH, data: words }
version: 1
notes: []
`;

/** The same dumps always give the same answer, whatever their order. */
export function revive(dumps: readonly Dump[], { notes, progress = () => {} }: ReviveOptions = {}): Revival {
  const findings = new Findings();
  const failure = (fault: string): Revival => {
    findings.faults.push(fault);
    return { faults: findings.faults, said: '', files: new Map([['report.txt', reportOf(findings, [], [], '')]]) };
  };
  const usable = usableDumps(dumps, findings);
  if (usable.length === 0 && findings.faults.length === 0) return failure('every dump is blank');
  if (!usable.some(({ bytes }) => looksLikeCode(bytes)))
    return failure('no dump looks like 8080 code: they are data, random bytes, or for another processor');
  const placed = placeDumps(usable);
  if (placed[0].address !== 0)
    return failure(
      `no dump belongs at address 0, where the CPU starts: the lowest, ${printable(placed[0].file)}, belongs at ${addressH(placed[0].address)}. The first EPROM is missing, or this is code for another board`,
    );
  const plan = new MemoryPlan(placed);
  progress(
    `placed ${listOf(
      placed.map(({ file, address }) => `${printable(file)} at ${addressH(address)}`),
      'and',
    )}`,
  );
  const trial = new WiringSearch(plan, progress).run();
  findings.faults.push(...faultsOfRun(plan, trial));

  // Code that did not run shows more ports and more RAM.
  const code = [...findCode(plan.image, { executed: trial.executed }).instructions.values()];
  const stored = new Set(code.filter(({ opcode }) => /^(STA|SHLD)$/.test(opcode.mnemonic)).map(({ data }) => data));
  const users = new Map(
    code
      .filter(({ opcode }) => isPortAccess(opcode))
      .reverse()
      .map(({ address, data }) => [data, address]),
  );
  for (const [port, { first }] of trial.ports) users.set(port, first);
  const unknown = [...users.keys()].filter((port) => !isBoardPort(port)).sort((a, b) => a - b);
  const reasonFor = (ports: number[]): string => {
    const uses = ports.map((port) => `${byteH(port)} at ${addressH(users.get(port) ?? 0)}`);
    return `the firmware uses port ${listOf(uses, 'and')}${ports.some((port) => trial.wiring.inputs.has(port)) ? '; these values let it go on' : ''}`;
  };
  const parallel = [...users.keys()].flatMap((port) => parallelIndexOf(port) ?? []);
  const wiring = { ...trial.wiring, portsUsed: new Set([...trial.wiring.portsUsed, ...parallel]) };
  const others = [
    ...wiringSettings(wiring),
    ...plan.ramCards((address) => trial.isWritten(address) || stored.has(address)),
    ...standInSettings(unknown, trial.wiring, reasonFor),
  ];
  const config = configOf(others);
  const check = runTrial(
    { ...config, rom: plan.rom, cards: [...plan.promCards, ...(config.cards ?? [])] },
    trial.wiring,
  );
  const said = printableLines(check.said.join(''));
  const awaited = awaitedPort(check);
  const doing =
    awaited === undefined
      ? `running at ${addressH(check.endedAt)}`
      : `waiting at ${addressH(check.endedAt)} for port ${byteH(awaited)}`;
  const settings = [...plan.settings, ...others];
  const isMonitor = monitorExtent(flatten(plan.image, 0, 2 * KILOBYTE)) > 0;
  const files = new Map<string, string | Uint8Array>([
    ['machine.yaml', machineText(settings)],
    ...plan.files,
    ['firmware.asm', disassemble(plan.image, { executed: trial.executed, notes, isMonitor })],
    [NOTES_FILE, EMPTY_NOTES],
    ['report.txt', reportOf(findings, settings, check.warnings, said || `(nothing; it was left ${doing})`)],
  ]);
  return { faults: findings.faults, said, files };
}

function printableLines(text: string): string {
  return text.replace(/[^\n\x20-\x7e]/g, '').trim();
}

function reportOf(
  { faults, remarks }: Findings,
  settings: readonly Conclusion[],
  warnings: readonly Warning[],
  said: string,
): string {
  const sections: [string, string[]][] = [
    ['What stands in the way', faults],
    [
      'The dumps',
      [
        ...settings
          .filter(({ key }) => key === 'rom.sockets')
          .map(({ value, why }) => `${Object.keys(value)[0]}: ${why}`),
        ...remarks,
      ],
    ],
    ['Guesses', settings.filter(({ isGuess }) => isGuess).map(({ key, why }) => `${key}: ${why}`)],
    ['Warnings that remain', warnings.slice(0, 10).map(formatWarning)],
    ['What the firmware says, given Return and ?', said === '' ? [] : said.split('\n')],
  ];
  const shown = sections.filter(([, lines]) => lines.length > 0);
  return `${shown.map(([title, lines]) => [`${title}:`, ...lines.map((line) => `  ${line}`.trimEnd())].join('\n')).join('\n\n')}\n`;
}
