// From command-line options to a machine and its symbols.

import { basename } from 'node:path';
import { InputError, within } from '../../core/errors.js';
import { isYamlName } from '../../formats/file-kind.js';
import { parseWarningKind, type WarningKind } from '../../hardware/board/warnings/warnings.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import { Machine } from '../../machine/machine.js';
import { openProject, type Project } from '../../tools/project/open-project.js';
import type { ProjectOptions, ProjectSettings } from '../../tools/project/project-settings.js';
import { projectSymbols } from '../../tools/project/project-symbols.js';
import { openDiskette } from '../files/diskette-files.js';
import { beside, statOf } from '../files/file-system.js';
import { loadPlugins } from '../files/plugins.js';
import type { SourceFlags } from '../files/reading.js';
import { FROM_DISK, readFile, sourceOptions } from '../files/reading.js';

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
  symbols?: string[];
  notes?: string[];
}

function warningKinds(names: readonly string[] = []): WarningKind[] {
  return names.flatMap((name) => name.split(',')).map(parseWarningKind);
}

export interface BuiltMachine extends Omit<Project, 'config'> {
  machine: Machine;
}

/** The argument is a machine file or a program. */
function settingsOf(argument: string | undefined, flags: MachineFlags): ProjectSettings & { program?: string } {
  const { rom, boot, drive, symbols, notes } = flags;
  const isMachineFile = flags.machine === undefined && isYamlName(argument ?? '');
  return {
    ...sourceOptions(flags),
    machine: isMachineFile ? argument : flags.machine,
    program: isMachineFile ? undefined : argument,
    rom,
    boot: boot === undefined ? undefined : [boot, ...(drive ?? [])],
    symbols,
    notes,
    ignore: warningKinds(flags.ignore),
  };
}

function powerOn(argument: string | undefined, flags: MachineFlags, options: ProjectOptions): BuiltMachine {
  if (flags.acceptChangedDisks) throw new InputError('--accept-changed-disks goes with --restore');
  if (flags.drive && flags.boot === undefined)
    throw new InputError("--drive adds to --boot; in a machine file, list the images under a controller's drives");
  const settings = settingsOf(argument, flags);
  const { config, ...project } = openProject(settings, {
    ...options,
    openDiskette: (name, from, protect) =>
      openDiskette(from === undefined ? name : beside(from, name), protect || flags.writeProtect),
  });
  const file = [settings.program, settings.machine].filter(Boolean).join(' on ') || undefined;
  return { ...project, machine: within({ file }, () => new Machine({ ...config, engine: flags.engine })) };
}

async function restore(
  file: string,
  argument: string | undefined,
  flags: MachineFlags,
  options: ProjectOptions,
): Promise<BuiltMachine> {
  if (argument !== undefined || flags.rom !== undefined || flags.boot !== undefined || flags.drive) {
    throw new InputError('a snapshot holds its own program, ROM and diskettes; give none of them with --restore', {
      file,
    });
  }
  const { restoreSnapshot } = await import('../../machine/snapshot.js');
  const settings = settingsOf(undefined, flags);
  const project = settings.machine === undefined ? undefined : openProject(settings, options);
  const machine = restoreSnapshot(readFile(file), {
    file,
    config: project?.config,
    ignore: settings.ignore,
    engine: flags.engine,
    acceptChangedDiskettes: flags.acceptChangedDisks,
    // A snapshot and its images may have been moved together.
    openDiskette: (image, protect) =>
      openDiskette(statOf(image) ? image : beside(file, basename(image)), protect || flags.writeProtect),
  });
  // Those that the snapshot holds whole have not been opened.
  if (flags.writeProtect) for (const diskette of machine.diskettes) if (diskette) diskette.writeProtected = true;
  const symbols = project?.symbols ?? projectSymbols(machine.config, settings, options);
  return { machine, symbols, fileWarnings: project?.fileWarnings ?? [] };
}

export async function buildMachine(argument: string | undefined, flags: MachineFlags): Promise<BuiltMachine> {
  const options = { ...FROM_DISK, plugins: await loadPlugins(flags.plugin) };
  const built =
    flags.restore === undefined
      ? powerOn(argument, flags, options)
      : await restore(flags.restore, argument, flags, options);
  const { tape } = flags;
  if (tape !== undefined) within({ file: tape }, () => built.machine.loadTape(readFile(tape)));
  return built;
}
