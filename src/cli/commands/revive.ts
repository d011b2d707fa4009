// `sbc80 revive`.

import { basename, join } from 'node:path';
import { crc32, latin1, sameBytes } from '../../core/bytes.js';
import { NOTES_FILE } from '../../formats/symbols/notes.js';
import { projectNotes } from '../../tools/project/project-symbols.js';
import { dumpOf } from '../../tools/revive/dumps.js';
import { revive } from '../../tools/revive/revive.js';
import { statOf } from '../files/file-system.js';
import type { Output } from '../files/output-plan.js';
import { writeOutputs } from '../files/output-plan.js';
import { FROM_DISK, readInput, readProgram } from '../files/reading.js';
import { checkFolder } from '../files/writing.js';
import { report, say } from '../terminal/messages.js';

/** Has the checksum of each file as it was written, so that one which the user has changed can be told. */
const RECORD = '.revived';

export function reviveCommand(names: string[], { output: folder }: { output: string }): void {
  const dumps = names.map((file) => dumpOf(basename(file), readProgram(file, {}, 0)));
  checkFolder(folder);
  const notes = projectNotes({ notes: [join(folder, NOTES_FILE)].filter(statOf) }, FROM_DISK);
  const { files, faults } = revive(dumps, { notes, progress: say });
  const contentsOf = (path: string): Uint8Array | undefined => (statOf(path) ? readInput(path) : undefined);
  const record = new Set(latin1(contentsOf(join(folder, RECORD)) ?? new Uint8Array()).split('\n'));
  // The record has decided which files may be replaced, and is stricter than their kinds.
  const output = (name: string, contents: string | Uint8Array): Output => ({
    file: join(folder, name),
    kind: 'data',
    option: 'revive',
    contents,
    alsoReplaces: () => true,
  });
  const outputs = [...files].flatMap(([name, given]): Output[] => {
    const bytes = typeof given === 'string' ? new TextEncoder().encode(given) : given;
    const isReplaceable = (file: string): boolean => {
      const old = contentsOf(join(folder, file));
      return !old || record.has(`${crc32(old)} ${file}`);
    };
    const old = contentsOf(join(folder, name));
    if (old && (name === NOTES_FILE || sameBytes(old, bytes))) return [];
    let free = name;
    for (let n = 1; !isReplaceable(free); n++) free = name.replace('.', `.new${n > 1 ? n : ''}.`);
    if (free !== name) say(`${join(folder, name)} is not as revive left it, and is kept; the new one is ${free}`);
    record.add(`${crc32(bytes)} ${free}`);
    return [output(free, bytes)];
  });
  writeOutputs([...outputs, output(RECORD, [...record].join('\n'))], { folder });
  report(String(files.get('report.txt')).trimEnd());
  if (faults.length > 0) process.exitCode = 1;
  else report(`\nTo run it: sbc80 ${join(folder, 'machine.yaml')}`);
}
