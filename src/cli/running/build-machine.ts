// From command-line options to a machine.

import { basename } from 'node:path';
import { InputError, within } from '../../core/errors.js';
import type { Diskette } from '../../formats/disks/diskette.js';
import { isYamlName } from '../../formats/file-kind.js';
import { planBoard } from '../../hardware/board/board-plan.js';
import { splitRom } from '../../hardware/board/rom-sockets.js';
import { parseWarningKind, type WarningKind } from '../../hardware/board/warnings/warnings.js';
import { diskSystem } from '../../machine/config/disk-system.js';
import { ignoring, isFirmware, type MachineConfig } from '../../machine/config/machine-config.js';
import { Machine } from '../../machine/machine.js';
import { openDiskette } from '../files/diskette-files.js';
import { beside, statOf } from '../files/file-system.js';
import { loadPlugins } from '../files/plugins.js';
import type { SourceFlags } from '../files/reading.js';
import { readFile, readMachine, readProgram, sourceOptions } from '../files/reading.js';

/** The options that say which machine to build. `run`, `debug` and `dap` share them. */
export interface MachineFlags extends SourceFlags {
  machine?: string;
  rom?: string;
  tape?: string;
  restore?: string;
  ignore?: string[];
  engine?: MachineConfig['engine'];
  boot?: string;
  drive?: string[];
  writeProtect?: boolean;
  acceptChangedDisks?: boolean;
  plugin?: string[];
}

function warningKinds(names: readonly string[] = []): WarningKind[] {
  return names.flatMap((name) => name.split(',')).map(parseWarningKind);
}

async function configure(argument: string | undefined, flags: MachineFlags): Promise<Machine> {
  if (flags.acceptChangedDisks) throw new InputError('--accept-changed-disks goes with --restore');
  const isMachineFile = flags.machine === undefined && isYamlName(argument ?? '');
  const [file, program] = isMachineFile ? [argument, undefined] : [flags.machine, argument];
  const open = (image: string, protect = false): Diskette => openDiskette(image, protect || flags.writeProtect);
  const given = sourceOptions(flags);
  let { config, building } =
    file === undefined
      ? { config: {} as MachineConfig, building: given }
      : await readMachine(
          file,
          { ...given, plugins: await loadPlugins(flags.plugin), withoutProgram: program !== undefined },
          open,
        );
  if (flags.boot !== undefined) {
    if (flags.rom !== undefined) throw new InputError('the disk system has its own firmware; leave out --rom');
    config = diskSystem(
      [flags.boot, ...(flags.drive ?? [])].map((image) => open(image)),
      config,
    );
  } else if (flags.drive) {
    throw new InputError("--drive adds to --boot; in a machine file, list the images under a controller's drives");
  }
  if (program !== undefined) config.program = readProgram(program, building);
  if (flags.rom !== undefined) {
    if (isFirmware(config.program))
      throw new InputError('it covers address 0, and so is the firmware; leave out --rom', { file: program ?? file });
    const image = readProgram(flags.rom, building, 0);
    config.rom = { part: config.rom?.part };
    within({ file: flags.rom }, () => splitRom(image, planBoard(config).romPart));
    config.rom.image = image;
  }
  config = ignoring(config, warningKinds(flags.ignore));

  return within(
    { file: [program, file].filter(Boolean).join(' on ') || undefined },
    () => new Machine({ ...config, engine: flags.engine }),
  );
}

async function restore(file: string, program: string | undefined, flags: MachineFlags): Promise<Machine> {
  if (program !== undefined || flags.rom !== undefined || flags.boot !== undefined || flags.drive) {
    throw new InputError('a snapshot holds its own program, ROM and diskettes; give none of them with --restore', {
      file,
    });
  }
  const { restoreSnapshot } = await import('../../machine/snapshot.js');
  const config =
    flags.machine === undefined
      ? undefined
      : (await readMachine(flags.machine, { ...sourceOptions(flags), plugins: await loadPlugins(flags.plugin) }))
          .config;
  const machine = restoreSnapshot(readFile(file), {
    file,
    config,
    ignore: warningKinds(flags.ignore),
    engine: flags.engine,
    acceptChangedDiskettes: flags.acceptChangedDisks,
    // A snapshot and its images may have been moved together.
    openDiskette: (image, protect) =>
      openDiskette(statOf(image) ? image : beside(file, basename(image)), protect || flags.writeProtect),
  });
  // Those that the snapshot holds whole have not been opened.
  if (flags.writeProtect) for (const diskette of machine.diskettes) if (diskette) diskette.writeProtected = true;
  return machine;
}

export async function buildMachine(program: string | undefined, flags: MachineFlags): Promise<Machine> {
  const machine = await (flags.restore === undefined
    ? configure(program, flags)
    : restore(flags.restore, program, flags));
  const { tape } = flags;
  if (tape !== undefined) within({ file: tape }, () => machine.loadTape(readFile(tape)));
  return machine;
}
