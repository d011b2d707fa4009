// Tries a rename on copies of the files, as an editor would make it, and compares what the assembler makes of them.

import { InputError } from '../../core/errors.js';
import { decodeSource } from '../../formats/text/source-text.js';
import { decodeText } from '../../formats/text/text-decoding.js';
import type { Diagnostic } from '../asm/diagnostics.js';
import { errorsOf } from '../asm/passes.js';
import { canonical } from '../asm/syntax.js';
import { Analysis } from './analysis.js';
import type { Occurrence } from './names.js';
import type { Workspace } from './workspace.js';

/** Throws an InputError, with the place, if any of the programs would change. */
export function checkRename(
  workspace: Workspace,
  programs: readonly Analysis[],
  edits: readonly Occurrence[],
  old: string,
  wanted: string,
): void {
  const texts = new Map<string, string>();
  for (const file of new Set(edits.map((edit) => edit.file))) {
    const own = edits.filter((edit) => edit.file === file);
    texts.set(file, edited(asEditorShows(workspace.read(file, undefined).source, file), own, wanted));
  }
  const read: Workspace['read'] = (name, from) => {
    const found = workspace.read(name, from);
    return { file: found.file, source: texts.get(found.file) ?? found.source };
  };
  for (const program of programs) {
    const { root, pass: before } = program;
    const [fatal] = before.abandoned ? errorsOf(before) : [];
    if (fatal) throw new InputError(`${fatal.message}, so the rename cannot be checked`, placeOf(fatal));
    const options = { ...workspace.machineOf(root).options, include: read };
    const renamed = new Analysis(root, decodeSource(read(root, undefined).source, root), options);
    const after = renamed.pass;
    const known = new Set(errorsOf(before).map(({ file, line }) => `${line} ${file}`));
    const error = errorsOf(after).find(({ file, line }) => !known.has(`${line} ${file}`));
    if (error) throw new InputError(`after the rename this would be an error: ${error.message}`, placeOf(error));
    if (outputOf(program, old, canonical(wanted)) === outputOf(renamed, canonical(wanted), canonical(wanted))) continue;
    const line = before.lines.find(({ bytes }, n) => String(bytes) !== String(after.lines[n]?.bytes));
    const place = line ? { file: line.file, line: line.line } : { file: root };
    throw new InputError('the rename would change the bytes that this assembles to', place);
  }
}

function placeOf({ file, line }: Diagnostic): { file?: string; line: number } {
  return { file, line };
}

/** An editor keeps the control characters and the parity bits that the assembler ignores. */
function asEditorShows(source: string | Uint8Array, file: string): string {
  if (typeof source === 'string') return source;
  const isUtf16 = source[0] + source[1] === 0xff + 0xfe;
  return isUtf16 ? decodeText(source, file) : new TextDecoder().decode(source);
}

function edited(text: string, edits: readonly Occurrence[], wanted: string): string {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  for (const { file, line, column, length, written } of edits.toSorted((a, b) => b.column - a.column)) {
    const content = lines[line - 1] ?? '';
    if (!content.startsWith(written, column - 1))
      throw new InputError('control characters in this file would put the rename in the wrong place', { file, line });
    lines[line - 1] = content.slice(0, column - 1) + wanted + content.slice(column - 1 + length);
  }
  return lines.join('');
}

/** All that the linker and the EPROM get from a pass, as text that can be compared. */
function outputOf({ pass, plain }: Analysis, old: string, wanted: string): string {
  const { segments, linkage, symbols } = pass;
  const publics = [...linkage.publics.keys()].map((name) => [name, symbols.definitions.get(name)?.value]);
  const output = [segments.contents(), [...segments.shapes()], linkage.start, publics];
  return JSON.stringify(output, (_, value) => {
    if (value instanceof Uint8Array) return value.join();
    return typeof value === 'string' && plain(value) === old ? wanted : value;
  });
}
