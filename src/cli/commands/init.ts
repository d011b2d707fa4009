// `sbc80 init`.

import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { listOf } from '../../core/text-format.js';
import { attempt } from '../files/file-system.js';
import { checkFolder, writeFresh } from '../files/writing.js';
import { inPackage } from '../package-folder.js';
import { report, say, shellWord } from '../terminal/messages.js';

/** These work only together, so none of them may be there already. */
const FIRMWARE = ['machine.yaml', 'main.asm', 'serial.asm', 'board.inc', 'scenario.yaml'];
/** A folder may have its own of these, as a new repository has a README. */
const EXTRAS = [
  'README.md',
  '.gitignore',
  '.vscode/launch.json',
  '.vscode/settings.json',
  '.vscode/extensions.json',
  '.vscode/machine.schema.json',
  '.vscode/scenario.schema.json',
  '.github/workflows/build.yml',
];

function contentsOf(name: string): string {
  const schema = /\w+\.schema\.json$/.exec(name)?.[0];
  if (schema) return `${JSON.stringify(JSON.parse(readFileSync(inPackage(`schema/${schema}`), 'utf8')))}\n`;
  // npm leaves a .gitignore out of a package, so the template's names have no leading dot.
  return readFileSync(inPackage(`template/${name.replace(/^\./, '')}`), 'utf8');
}

/** A link counts, even if it leads nowhere. */
function exists(file: string): boolean {
  return attempt('write it', file, () => lstatSync(file, { throwIfNoEntry: false }) !== undefined);
}

export function init(folder: string): void {
  const isThere = (name: string): boolean => exists(join(folder, name));
  for (const name of EXTRAS) checkFolder(join(folder, dirname(name)));
  const taken = FIRMWARE.filter(isThere);
  if (taken.length > 0)
    throw new InputError(`it has ${listOf(taken, 'and')} already, so nothing was written. Choose another folder`, {
      file: folder,
    });
  const kept = EXTRAS.filter(isThere);
  for (const name of [...FIRMWARE, ...EXTRAS.filter((extra) => !kept.includes(extra))]) {
    const file = join(folder, name);
    writeFresh(file, contentsOf(name));
    report(file);
  }
  for (const name of kept) say(`${join(folder, name)} was there already, and is kept`);
  const enter = join(folder) === '.' ? [] : [`cd ${shellWord(folder)}`];
  const steps = [...enter, 'sbc80 machine.yaml', 'sbc80 test .', 'sbc80 build machine.yaml -o build'];
  report(['\nTo run it, test it and build it:', ...steps].join('\n  '));
}
