// `sbc80 revive`.

import { basename, join } from 'node:path';
import { sameBytes } from '../../core/bytes.js';
import { NOTES_FILE } from '../../formats/symbols/notes.js';
import { projectNotes } from '../../tools/project/project-symbols.js';
import { dumpOf } from '../../tools/revive/dumps.js';
import { revive } from '../../tools/revive/revive.js';
import { statOf } from '../files/file-system.js';
import type { Output } from '../files/output-plan.js';
import { writeOutputs } from '../files/output-plan.js';
import { FROM_DISK, readProgram } from '../files/reading.js';
import { checkFolder } from '../files/writing.js';
import { asBytes, WrittenFiles } from '../files/written-files.js';
import { endLine, plain, report, say, shellWord, showStatus } from '../terminal/messages.js';

/** On a terminal each line replaces the last. */
function showProgress(text: string): void {
  if (process.stderr.isTTY) showStatus(plain(text));
  else say(text);
}

export function reviveCommand(names: string[], { output: folder }: { output: string }): void {
  const dumps = names.map((file) => dumpOf(basename(file), readProgram(file, {}, 0)));
  checkFolder(folder);
  const notes = projectNotes({ notes: [join(folder, NOTES_FILE)].filter(statOf) }, FROM_DISK);
  const { files, faults } = revive(dumps, { notes, progress: showProgress });
  const written = new WrittenFiles(folder, 'revive', '.revived');
  const machines: string[] = [];
  const outputs = [...files].flatMap(([name, contents]): Output[] => {
    const old = written.contentsOf(name);
    const isKept = old !== undefined && (name === NOTES_FILE || sameBytes(old, asBytes(contents)));
    let free = name;
    for (let n = 1; !(isKept || written.isReplaceable(free)); n++) free = name.replace('.', `.new${n > 1 ? n : ''}.`);
    if (free !== name) say(`${join(folder, name)} is not as revive left it, and is kept; the new one is ${free}`);
    if (name.endsWith('machine.yaml')) machines.push(free);
    return isKept ? [] : [written.add(free, contents)];
  });
  writeOutputs([...outputs, written.recordOutput()], { folder });
  endLine();
  report(String(files.get('report.txt')).trimEnd());
  if (faults.length > 0) process.exitCode = 1;
  else report(`\n${machines.map((name) => `To run it: sbc80 ${shellWord(join(folder, name))}`).join('\n')}`);
}
