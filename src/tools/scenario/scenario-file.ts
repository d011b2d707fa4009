// Reads a scenario, and the files that it names.

import { InputError, type Place } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { readDiskImage } from '../../formats/disks/disk-image.js';
import type { DebugInfo } from '../../formats/symbols/debug-info.js';
import { YamlFile } from '../../formats/text/yaml-file.js';
import { diskSystem } from '../../machine/config/disk-system.js';
import { isFirmware, type MachineConfig } from '../../machine/config/machine-config.js';
import type { MachineFileOptions } from '../../machine/config/machine-file.js';
import { readBuildOptions, readMachineFile } from '../../machine/config/machine-file.js';
import type { Plugin } from '../../machine/config/plugin.js';
import type { LoadOptions } from '../../machine/config/program-files.js';
import { type FileReader, loadProgram, loadPrograms } from '../../machine/config/program-files.js';
import type { SourceOptions } from '../../toolchain/asm/passes.js';
import { loadSymbols } from '../symbols/symbol-files.js';
import { type Step, scenarioSchema } from './scenario-schema.js';

/** A step, with its files read. */
export type ReadyStep = Omit<Step, 'tape' | 'send'> & {
  place: Place;
  tape?: Uint8Array;
  send?: string | string[] | Uint8Array;
};

export interface Scenario {
  name: string;
  file: string | undefined;
  strict: boolean;
  /** @internal Reads the machine's files afresh, so that each run has its own diskettes. */
  config(onFileWarning?: (warning: FileWarning) => void): MachineConfig;
  /** @internal Whether a failure may be tried again with slow typing. */
  secondRun: boolean;
  /** @internal */
  symbols: DebugInfo[];
  /** @internal */
  steps: ReadyStep[];
}

export interface ScenarioOptions extends SourceOptions {
  file?: string;
  read: FileReader;
  /** As for a machine file. */
  plugins?: readonly Plugin[];
  /** Hears of what was doubtful in a file, but did not stop it being read. */
  warn?(message: string): void;
}

/** Reads a scenario. What its machine writes to a diskette stays in memory. */
export function readScenario(source: string | Uint8Array, options: ScenarioOptions): Scenario {
  const { file, read } = options;
  const yaml = new YamlFile(source, scenarioSchema, file);
  const { name, machine, program, rom, boot, symbols = [], strict = false, secondRun = true, steps } = yaml.value;
  const reading = <T>(path: PropertyKey[], other: string, parse: (source: Uint8Array, file: string) => T): T =>
    yaml.at(path, () => {
      const found = read(other, file);
      return parse(found.source, found.file);
    });
  const config: Scenario['config'] = (onFileWarning) => {
    const given = {
      ...options,
      onFileWarning,
      withoutProgram: program !== undefined,
      dialect: options.dialect ?? yaml.value.dialect,
    };
    const fromMachine = <T>(parse: (text: Uint8Array, its: MachineFileOptions) => T): T | undefined =>
      machine === undefined
        ? undefined
        : reading(['machine'], machine, (text, its) => parse(text, { ...given, file: its }));
    const base = fromMachine(readMachineFile) ?? {};
    const loading = (): LoadOptions => ({ ...given, ...fromMachine(readBuildOptions), from: file });
    if (program !== undefined) base.program = yaml.at(['program'], () => loadPrograms(program, loading()));
    if (rom !== undefined)
      base.rom = {
        part: base.rom?.part,
        image: yaml.at(['rom'], () => {
          if (isFirmware(base.program))
            throw new InputError('the program covers address 0, and so is the firmware; leave out rom');
          return loadProgram(rom, { ...loading(), address: 0 });
        }),
      };
    const diskettes = boot?.map((image) => reading(['boot'], image, readDiskImage));
    return diskettes ? yaml.at(['boot'], () => diskSystem(diskettes, base)) : base;
  };
  return {
    name: name ?? file ?? 'scenario',
    file,
    strict,
    secondRun,
    config,
    symbols: symbols.map((other) => yaml.at(['symbols'], () => loadSymbols(other, read, file))),
    steps: steps.map(({ tape, send, ...step }, n) => ({
      ...step,
      send: typeof send === 'object' && 'file' in send ? reading(['steps', n], send.file, (bytes) => bytes) : send,
      place: yaml.placeOf(['steps', n]),
      tape: tape === undefined ? undefined : reading(['steps', n], tape, (bytes) => bytes),
    })),
  };
}
