// Finds what to run for the file that is open in an editor.

import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import { kindByName } from '../../formats/file-kind.js';
import type { FileReader } from '../../machine/config/program-files.js';
import { openProject, outlineProject } from '../../tools/project/open-project.js';
import type { ProjectSettings } from '../../tools/project/project-settings.js';
import { beside, isSameFile, statOf } from '../files/file-system.js';
import { filesNear, MACHINE_FILES, sourcesNear } from '../files/nearby-files.js';
import { readFromDisk } from '../files/reading.js';

export interface FoundProject {
  /** A scenario, a machine file or a program. */
  program: string;
  /** The board for a program that no machine file names. */
  machine?: string;
}

const PROGRAM_KINDS = ['source', 'hex', 's-records', 'object'];

/** Throws an InputError if there is nothing to run. */
export function findProject(path: string): FoundProject {
  const stats = statOf(path);
  if (!stats) throw new InputError('there is no such file or folder', { file: path });
  // A folder is searched as for a file in it.
  const file = stats.isDirectory() ? resolve(path, 'file') : resolve(path);
  const kind = kindByName(file);
  if (kind === 'scenario' || kind === 'machine') return { program: file };

  const machines = machineFilesNear(file);
  const ownerOf = (part: string): string | undefined =>
    machines.find((machine) => filesOfMachine(machine).some((other) => isSameFile(other, part)));
  const nearest = machines.find(hasUsualName);
  const owner = ownerOf(file);
  if (owner) return { program: owner };

  const includer = includerOf(file, nearest);
  // An error in one module hides what the later modules include.
  const ownerOfIncluder = includer && ownerOf(includer);
  if (ownerOfIncluder) return { program: ownerOfIncluder };
  const program = includer ?? (PROGRAM_KINDS.includes(kind ?? '') ? file : undefined);
  if (program) return { program, machine: nearest };
  if (nearest) return { program: nearest };
  throw new InputError('no program was found for this. Open a source, a machine file or a scenario', { file: path });
}

function hasUsualName(machine: string): boolean {
  return MACHINE_FILES.includes(basename(machine));
}

/** The nearest come first, and in each folder machine.yaml does. */
function machineFilesNear(file: string): string[] {
  const all = filesNear(file).filter((other) => kindByName(other) === 'machine');
  return all.sort((a, b) => dirname(b).length - dirname(a).length || Number(hasUsualName(b)) - Number(hasUsualName(a)));
}

/** An error ends the reading, so the modules that the machine file lists are counted too. */
function filesOfMachine(machine: string): string[] {
  const listed = unlessFaulty(() => outlineProject(machine, { read: readFromDisk }).programs) ?? [];
  return [...listed.map((name) => beside(machine, name)), ...filesReadFor({ machine })];
}

/** A source that includes the file. */
function includerOf(file: string, machine: string | undefined): string | undefined {
  return sourcesNear(file).find((program) =>
    filesReadFor({ program, machine }).some((other) => isSameFile(other, file)),
  );
}

function filesReadFor(settings: ProjectSettings): string[] {
  const files: string[] = [];
  const read: FileReader = (name, from) => {
    const found = readFromDisk(name, from);
    files.push(found.file);
    return found;
  };
  unlessFaulty(() => openProject(settings, { read }));
  return files;
}

/** The error is reported later, if this is the project that is launched. */
function unlessFaulty<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
