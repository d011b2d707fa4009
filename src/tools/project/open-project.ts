// From files, a machine file and flags to a machine's configuration and symbols. Every front opens a project here.

import { InputError, within } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { readDiskImage } from '../../formats/disks/disk-image.js';
import type { Diskette } from '../../formats/disks/diskette.js';
import { planBoard } from '../../hardware/board/board-plan.js';
import { splitRom } from '../../hardware/board/rom-sockets.js';
import { diskSystem } from '../../machine/config/disk-system.js';
import { ignoring, isFirmware, type MachineConfig } from '../../machine/config/machine-config.js';
import type { OpenMachineFile } from '../../machine/config/machine-file.js';
import { openMachineFile } from '../../machine/config/machine-file.js';
import type { BuildOptions, LoadOptions } from '../../machine/config/program-files.js';
import { loadProgram, loadPrograms } from '../../machine/config/program-files.js';
import type { CardPorts } from '../../toolchain/language/port-reference.js';
import type { Symbols } from '../symbols/symbols.js';
import type { ProjectOptions, ProjectSettings } from './project-settings.js';
import { blame } from './project-settings.js';
import { addSymbolsOfBuild, projectSymbols } from './project-symbols.js';

export interface Project {
  /** The argument of `new Machine`. The images are in it, as `program`, `rom` and the cards' own. */
  config: MachineConfig;
  /** The names and the source lines of the first board. */
  symbols: Symbols;
  /** From reading, assembling and linking its files. */
  fileWarnings: FileWarning[];
}

/** Reads, assembles and links all that a project needs. Throws an InputError if a file is bad, or settings conflict. */
export function openProject(settings: ProjectSettings, given: ProjectOptions): Project {
  const fileWarnings: FileWarning[] = [];
  const onFileWarning = (warning: FileWarning): void => {
    fileWarnings.push(warning);
    given.onFileWarning?.(warning);
  };
  const options = { ...given, onFileWarning };
  const machineFile = openMachine(settings, options);
  const config = ignoring(composeMachine(machineFile, settings, options), settings.ignore);
  const symbols = projectSymbols(config, settings, options);
  const isReplaced = settings.rom !== undefined || isFirmware(config.program);
  if (machineFile && !isReplaced) addSymbolsOfBuild(symbols, machineFile, options);
  return { config, symbols, fileWarnings };
}

/** What an editor needs of a project. It reads only the machine file, so it works while the sources have errors. */
export function outlineProject(
  machine: string,
  options: ProjectOptions,
): { options: BuildOptions; cards: CardPorts[]; programs: readonly string[] } {
  const { file, source } = options.read(machine, options.from);
  const { buildOptions, cardPorts, programNames } = openMachineFile(source, { file, skipsUnknownTypes: true });
  return { options: buildOptions, cards: cardPorts, programs: programNames };
}

function openMachine(settings: ProjectSettings, options: ProjectOptions): OpenMachineFile | undefined {
  const { machine, dialect, defines, includeFolders } = settings;
  if (machine === undefined) return undefined;
  return blame(options, 'machine', () => {
    const { file, source } = options.read(machine, options.from);
    return openMachineFile(source, { ...options, dialect, defines, includeFolders, file });
  });
}

/** A setting takes the place of the machine file's key of the same name. */
function composeMachine(
  machineFile: OpenMachineFile | undefined,
  settings: ProjectSettings,
  options: ProjectOptions,
): MachineConfig {
  const { program, rom, boot, dialect, defines, includeFolders } = settings;
  const sourceOptions = { dialect, defines, includeFolders };
  if (rom !== undefined && (boot !== undefined || machineFile?.boots))
    blame(options, 'rom', () => {
      throw new InputError('the disk system has its own firmware; leave out rom', { file: rom });
    });

  const replaced = (['program', 'rom', 'boot'] as const).filter((key) => settings[key] !== undefined);
  const config = blame(options, 'machine', () => machineFile?.config(replaced)) ?? {};
  const loading: LoadOptions = { ...options, ...sourceOptions, ...machineFile?.buildOptions };
  if (program !== undefined) config.program = blame(options, 'program', () => loadPrograms([program].flat(), loading));
  if (rom !== undefined) config.rom = blame(options, 'rom', () => loadRom(rom, config, loading));
  if (boot === undefined) return config;
  return blame(options, 'boot', () =>
    diskSystem(
      boot.map((name) => openDiskette(name, options)),
      config,
    ),
  );
}

function loadRom(name: string, config: MachineConfig, loading: LoadOptions): MachineConfig['rom'] {
  if (isFirmware(config.program))
    throw new InputError('the program covers address 0, and so is the firmware; leave out rom', {
      file: name,
    });
  const image = loadProgram(name, { ...loading, address: 0 });
  const part = config.rom?.part;
  within({ file: name }, () => splitRom(image, planBoard({ ...config, rom: { part } }).romPart));
  return { part, image };
}

function openDiskette(name: string, { openDiskette: open, read, from }: ProjectOptions): Diskette {
  if (open) return open(name, from, false);
  const { file, source } = read(name, from);
  return readDiskImage(source, file);
}
