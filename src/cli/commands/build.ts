// `sbc80 build`.

import { realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { sameBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { meansWrongBytes } from '../../core/file-warnings.js';
import { addressH, count, rangeH } from '../../core/text-format.js';
import { isYamlName } from '../../formats/file-kind.js';
import type { BuiltBoard } from '../../tools/build/board-images.js';
import type { Build } from '../../tools/build/build-project.js';
import { buildProject } from '../../tools/build/build-project.js';
import { beside, statOf } from '../files/file-system.js';
import { isInput, writeOutputs } from '../files/output-plan.js';
import { loadPlugins } from '../files/plugins.js';
import type { SourceFlags } from '../files/reading.js';
import { FROM_DISK, sourceOptions } from '../files/reading.js';
import { checkFolder, removeFile } from '../files/writing.js';
import { asBytes, WrittenFiles } from '../files/written-files.js';
import { report, say, shellWord, table } from '../terminal/messages.js';

export interface BuildFlags extends SourceFlags {
  output: string;
  name?: string;
  plugin?: string[];
  force?: boolean;
}

/** With forward slashes, so that every host writes the same files. */
function pathFrom(folder: string, file: string): string {
  return relative(folder, file).replaceAll(sep, '/');
}

function fullness(used: number, size: number): string[] {
  const percent = used === 0 ? 0 : Math.max(1, Math.floor((100 * used) / size));
  return [`${used.toLocaleString('en-US')} of ${count(size, 'byte')}`, `${percent}%`];
}

function rowsOf({ eproms, rams }: BuiltBoard, folder: string): string[][] {
  const ofEproms = eproms.map(({ place, part, address, bytes, used, sum, stem }) => [
    `${place}  ${part}`,
    rangeH(address, bytes.length),
    ...fullness(used, bytes.length),
    `sum ${addressH(sum)}  ${join(folder, `${stem}.bin`)}`,
  ]);
  const ofRams = rams.map(({ name, address, size, variables, stack }) => {
    if (variables === undefined) return [name, rangeH(address, size), 'not known without the source'];
    const ofStack = stack === undefined ? 'the stack is not counted' : `${stack} for the stack`;
    const uses = `${variables.toLocaleString('en-US')} for variables${stack === 0 ? '' : `; ${ofStack}`}`;
    return [name, rangeH(address, size), ...fullness(variables + (stack ?? 0), size), uses];
  });
  return [...ofEproms, ...ofRams];
}

function refuseLoss(written: WrittenFiles, folder: string, name: string, contents: string | Uint8Array): void {
  const file = join(folder, name);
  if (isInput(file)) throw new InputError('this is also an input. Choose another folder for the build', { file });
  const old = written.isLink(name) ? undefined : written.contentsOf(name);
  if (written.isReplaceable(name) || (old && sameBytes(old, asBytes(contents)))) return;
  throw new InputError(
    'build did not write this file, or it has been changed since. Choose another folder, or move this file away',
    { file },
  );
}

/** Replaces only what an earlier build wrote. This firmware's images that are no longer made go, so that none is burnt. */
function writeFolder(folder: string, { files, boards }: Build): void {
  const written = new WrittenFiles(folder, 'build', '.built');
  for (const [name, contents] of files) refuseLoss(written, folder, name, contents);
  const isOfThisFirmware = (file: string): boolean =>
    boards.some(
      ({ name }) => file.startsWith(name) && /^(\.(A2[3-6]|[\dA-F]{4}))?\.\w+$/.test(file.slice(name.length)),
    );
  const stale = written.names.filter((name) => !files.has(name) && isOfThisFirmware(name) && written.contentsOf(name));
  const outputs = [...files].map(([name, contents]) => written.add(name, contents));
  // The record comes first and holds both builds, so that a build which is cut short does not block the next.
  writeOutputs([written.recordOutput(), ...outputs], { folder });
  for (const name of stale) {
    const file = join(folder, name);
    if (written.isReplaceable(name) && !isInput(file)) removeFile(file);
    else say(`warning: ${file} is no part of this build, but is kept, as it has been changed or is in use`);
  }
  for (const name of [...stale, ...files.keys()]) written.forget(name);
  for (const [name, contents] of files) written.add(name, contents);
  writeOutputs([written.recordOutput()]);
}

/** A path from the folder must be taken from where a link to it leads. */
function realFolder(folder: string): string {
  const path = resolve(folder);
  return statOf(path) ? realpathSync(path) : join(realFolder(dirname(path)), basename(path));
}

function reportBuild(folder: string, { boards }: Build): void {
  for (const [n, board] of boards.entries()) {
    if (n > 0) report('\nThe peer:');
    report(table(rowsOf(board, folder)));
    for (const { cause, mend } of board.conflicts) say(`warning: ${cause}. ${mend}`);
  }
  const start = boards.map((board) => board.start).find((address) => address !== undefined);
  report(
    start === undefined
      ? `\nTo test these images: sbc80 test . --machine ${shellWord(join(folder, 'machine.yaml'))}`
      : `\nA reset starts the firmware at 0000H. The program runs when that, or the monitor's G command, goes to ${addressH(start)}.`,
  );
}

export async function build(machine: string, flags: BuildFlags): Promise<void> {
  const { output: folder, name, force } = flags;
  if (!isYamlName(machine))
    throw new InputError('build takes a machine file, such as one that holds only "program: FILE.asm"', {
      file: machine,
    });
  checkFolder(folder);
  const result = buildProject(
    { machine, ...sourceOptions(flags) },
    {
      ...FROM_DISK,
      plugins: await loadPlugins(flags.plugin),
      name,
      nameInListing: (file) => pathFrom(dirname(machine), file),
      nameFromBuild: (other) => pathFrom(realFolder(folder), realpathSync(beside(machine, other))),
    },
  );
  if (result.fileWarnings.some(meansWrongBytes) && !force)
    throw new InputError(
      'nothing was written, since the bytes are not those that the source asks for. Fix that warning, or add --force',
      { file: machine },
    );
  writeFolder(folder, result);
  reportBuild(folder, result);
}
