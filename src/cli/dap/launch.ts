// From the arguments of a launch request to a debugger.

import { InputError } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { kindByName } from '../../formats/file-kind.js';
import type { Pace } from '../../machine/waiting/deliver.js';
import { Debugger } from '../../tools/debug/debugger.js';
import { readScenario } from '../../tools/scenario/scenario-file.js';
import { ScenarioPlayback } from '../../tools/scenario/scenario-playback.js';
import { statOf } from '../files/file-system.js';
import { loadPlugins } from '../files/plugins.js';
import { readFile, readFromDisk, sourceOptions } from '../files/reading.js';
import { buildMachine, type MachineFlags } from '../running/build-machine.js';
import { parseSpeed } from '../running/console-session.js';
import { findProject } from './find-project.js';
import { asPath } from './source-places.js';

export interface LaunchArguments extends MachineFlags {
  /** A program, a machine file or a scenario. */
  program?: string;
  /** In place of `program`: any file of a project, or its folder. */
  project?: string;
  cwd?: string;
  pace?: Pace;
  /** As for `sbc80 run --speed`. */
  speed?: string | number;
  stopOnEntry?: boolean;
  /** Stops, in place of ending the session, when the CPU halts for good. */
  stopOnHalt?: boolean;
  /** Runs with no stop of any kind. */
  noDebug?: boolean;
  /** The client takes the events of board-protocol.ts. The board's output then goes there. */
  boardEvents?: boolean;
}

export interface Launch {
  debug: Debugger;
  /** If the program is a scenario. */
  playback?: ScenarioPlayback;
  /** With the `program` and the `machine` that were found for a `project`. */
  options: LaunchArguments;
  /** A multiple of the real board's speed, or Infinity. */
  speed: number;
  fileWarnings: readonly FileWarning[];
}

const NOT_WITH_SCENARIO = ['machine', 'rom', 'boot', 'tape', 'restore', 'symbols'] as const;

/** Throws an InputError if a file is bad, or the arguments conflict. */
export async function openLaunch(given: LaunchArguments): Promise<Launch> {
  enterFolder(asPath(given.cwd));
  const options = withProgram(given);
  const speed = parseSpeed(String(options.speed ?? 'max'));
  const { program } = options;
  if (program !== undefined && kindByName(program) === 'scenario') {
    const playback = await openScenario(program, options);
    return { debug: playback.debug, playback, options, speed, fileWarnings: playback.result.fileWarnings ?? [] };
  }
  const { machine, symbols, fileWarnings } = await buildMachine(program, options);
  return { debug: new Debugger(machine, symbols), options, speed, fileWarnings };
}

function enterFolder(folder: string | undefined): void {
  if (folder === undefined) return;
  if (!statOf(folder)?.isDirectory()) throw new InputError('there is no such folder', { file: folder });
  process.chdir(folder);
}

function withProgram(given: LaunchArguments): LaunchArguments {
  const [program, machine, project] = [given.program, given.machine, given.project].map(asPath);
  if (project !== undefined && (program ?? machine) !== undefined)
    throw new InputError('"project" finds the program and the machine file; give it or them, not both');
  return {
    ...given,
    ...(project === undefined ? { program, machine } : findProject(project)),
    symbols: given.symbols && [given.symbols].flat(),
  };
}

async function openScenario(file: string, options: LaunchArguments): Promise<ScenarioPlayback> {
  const extra = NOT_WITH_SCENARIO.find((key) => options[key] !== undefined);
  if (extra) throw new InputError(`a scenario names its own files; leave "${extra}" out of the launch`, { file });
  const plugins = await loadPlugins(options.plugin);
  return new ScenarioPlayback(
    readScenario(readFile(file), { ...sourceOptions(options), read: readFromDisk, plugins, file }),
  );
}
