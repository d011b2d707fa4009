import { dirname, join } from 'node:path/posix';
import { InputError } from '../../src/index.js';
import { LanguageService } from '../../src/toolchain/language/language-service.js';

/** Finds files in an object of texts, by paths that are relative to the including file. */
export const readerOf = (files) => (name, from) => {
  const file = from === undefined ? name : join(dirname(from), name);
  if (!(file in files)) throw new InputError('no such file', { file });
  return { file, source: files[file] };
};

export const serviceOf = (files, options = {}) =>
  new LanguageService({
    read: readerOf(files),
    sourcesBeside: (file) => Object.keys(files).filter((other) => other.endsWith('.asm') && other !== file),
    projectFiles: () => Object.keys(files),
    machineOf: () => ({ options, cards: [] }),
  });

/** The files after an editor has written `name` at each range. */
export function applied(files, ranges, name) {
  const result = { ...files };
  for (const { file, line, column, length } of ranges.toSorted((a, b) => b.column - a.column)) {
    const lines = result[file].split('\n');
    lines[line - 1] = lines[line - 1].slice(0, column - 1) + name + lines[line - 1].slice(column - 1 + length);
    result[file] = lines.join('\n');
  }
  return result;
}
