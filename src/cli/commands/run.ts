// `sbc80 run`.

import { InputError } from '../../core/errors.js';
import { meansWrongBytes } from '../../core/file-warnings.js';
import { parseTime } from '../../core/time.js';
import type { Machine } from '../../machine/machine.js';
import { runRecorded } from '../../tools/trace/recorder.js';
import { closeDiskettes, openDiskette } from '../files/diskette-files.js';
import { OutputPlan } from '../files/output-plan.js';
import { Punch } from '../files/punch.js';
import { readFile } from '../files/reading.js';
import { TraceFiles, type TraceFlags, traceOutputs } from '../files/trace-files.js';
import { buildMachine, type MachineFlags } from '../running/build-machine.js';
import { ConsoleSession, type ConsoleSessionOptions, parseSpeed, sayStats } from '../running/console-session.js';
import { longestRunOf } from '../running/longest-run.js';
import type { SerialFlags } from '../serial/link.js';
import type { MenuItem } from '../terminal/keyboard.js';
import { endLine, say } from '../terminal/messages.js';
import { StatusDisplay } from '../terminal/status-display.js';

export interface RunFlags extends MachineFlags, SerialFlags, TraceFlags {
  punch?: string;
  speed?: string;
  stopAfter?: string;
  save?: string;
  stats?: boolean;
  strict?: boolean;
}

function changeDiskette(machine: Machine, answer: string): void {
  const [, drive = '0', , file] = /^(?:(\d)(?:\s+|$))?(['"]?)(.*)\2$/.exec(answer) ?? [];
  try {
    machine.changeDiskette(Number(drive), file ? openDiskette(file) : undefined);
  } finally {
    closeDiskettes(machine.diskettes);
  }
}

function menuFor(machine: Machine): MenuItem[] {
  const menu: MenuItem[] = [{ key: 'r', label: 'reset', act: () => machine.reset() }];
  if (machine.console === 'teletype') {
    menu.push({
      key: 't',
      label: 'load a tape',
      question: 'Tape file:',
      act: (file) => machine.loadTape(readFile(file)),
    });
  }
  if (machine.diskettes.length > 0) {
    menu.push({
      key: 'd',
      label: 'change a diskette',
      question: 'Drive, and image (none to eject):',
      act: (answer) => changeDiskette(machine, answer),
    });
  }
  const settable = machine.devices.filter((device) => device.settable).map(({ name }) => name);
  const set = (answer: string): void => {
    const [, name, value] = /^(\S*)\s*(.*)$/.exec(answer) ?? [];
    machine.setDevice(name, value || 'press');
  };
  if (settable.length > 0)
    menu.push({ key: 's', label: 'set a device', question: `Device (${settable.join(', ')}) and value:`, act: set });
  return menu;
}

function linkOpener({ serial, raw = false }: RunFlags): ConsoleSessionOptions['openLink'] {
  if (serial === undefined) return undefined;
  return async (sink) => (await import('../serial/open-link.js')).openSerialLink(serial, raw, sink);
}

function punchFor(machine: Machine, { punch, restore }: RunFlags): Punch | undefined {
  if (punch === undefined) return undefined;
  if (machine.console !== 'teletype') throw new InputError('this machine has no Teletype, and so no punch');
  return new Punch(punch, restore === undefined && machine.internals.board.isMonitor(0));
}

export async function run(program: string | undefined, flags: RunFlags): Promise<void> {
  const speed = flags.speed === undefined ? undefined : parseSpeed(flags.speed);
  const stopAfter = flags.stopAfter === undefined ? undefined : parseTime(flags.stopAfter);
  const { machine, symbols, fileWarnings } = await buildMachine(program, flags);
  const punch = punchFor(machine, flags);
  const plan = new OutputPlan([
    { file: flags.save, kind: 'snapshot', option: '--save', continues: flags.restore },
    ...(punch ? [punch.output] : []),
    ...traceOutputs(flags),
  ]);
  if (flags.strict) (await import('../../tools/checks/firmware-checks.js')).startChecks(machine, symbols);
  const recordings = new TraceFiles(plan, machine, symbols, flags);
  punch?.open(plan);

  const session = new ConsoleSession(machine, {
    console: machine.console,
    raw: flags.raw,
    pace: flags.pace,
    speed,
    stopAfter,
    longestRun: longestRunOf(machine.config),
    menu: menuFor(machine),
    run: (options) => runRecorded(machine, recordings.recorders, options),
    openLink: linkOpener(flags),
    afterSlice(bytes) {
      punch?.write(bytes);
      status.flush();
      recordings.flush();
    },
  });
  const status: StatusDisplay = new StatusDisplay(machine, flags.raw ?? false, () => session.flush());
  const stop = await session.run();
  status.flush(true);
  endLine();
  recordings.close();
  closeDiskettes();
  if (flags.save !== undefined) {
    const { saveSnapshot } = await import('../../machine/snapshot.js');
    if (flags.save === '-') say(saveSnapshot(machine).trimEnd());
    else plan.write('snapshot', () => saveSnapshot(machine));
  }
  punch?.close();
  if (flags.strict && (status.warnings > 0 || fileWarnings.some(meansWrongBytes))) {
    say('sbc80: failed, as there were warnings and --strict was given');
    process.exitCode ||= 1;
  }
  if (flags.stats) sayStats(machine, stop);
}
