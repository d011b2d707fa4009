// Chooses the dialect when none is given, and says so wherever the choice could change the result.

import type { UnplacedWarning } from '../../core/file-warnings.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { count, hex } from '../../core/text-format.js';
import { guessDialect, looksModern } from './dialect-evidence.js';
import type { Dialect } from './dialects.js';
import type { Origin } from './origin.js';
import type { Pass } from './pass.js';
import type { AssembleOptions } from './passes.js';
import { cachingIncluder, errorsOf, MOST_LINES_RETRIED, runPasses } from './passes.js';

const BYTES_SHOWN = 8;

/** Gives the last pass, in the dialect that was given or else in the one that fits. */
export function readInBestDialect(text: string, options: AssembleOptions): Pass {
  const includer = cachingIncluder(options);
  if (options.dialect) return runPasses(text, { dialect: options.dialect, certainty: 'sure', includer }, options);
  const { dialect: likeliest, rivals, fallbacks, certaintyOf } = guessDialect(text, options.file);
  const passes = new Map<Dialect, Pass>();
  const read = (dialect: Dialect): Pass => {
    const pass =
      passes.get(dialect) ?? runPasses(text, { dialect, certainty: certaintyOf(dialect), includer }, options);
    passes.set(dialect, pass);
    return pass;
  };
  const fits = (dialect: Dialect): boolean => errorsOf(read(dialect)).length === 0;
  const guess = read(likeliest);
  if (guess.abandoned) return guess;
  if (fits(likeliest)) {
    // Of the original tools only M80 has IFDEF, and every cross-assembler does.
    if (guess.usesIfdef && rivals.length > 0 && guess.reading.certainty !== 'sure' && fits('modern'))
      return comparedWith(read('modern'), guess.diagnostics.length > 0 ? [] : [guess]);
    const mayBeModern = guess.rivals.has('modern') && !guess.isOriginal;
    const others = [...(guess.rivals.has('originals') ? rivals : []), ...(mayBeModern ? ['modern' as const] : [])];
    return comparedWith(guess, others.filter(fits).map(read));
  }

  // What the modern dialect adds is an error in the others, and may be in a file that is included.
  const isModern = errorsOf(guess).some((error) => looksModern(error.text)) || (!guess.isOriginal && looksModern(text));
  const others = guess.lines.length > MOST_LINES_RETRIED ? [] : fallbacks;
  if (isModern && fits('modern')) return read('modern');
  const found = isModern && !guess.isOriginal ? undefined : others.find(fits);
  if (!found) return isModern && errorsOf(read('modern')).length <= errorsOf(guess).length ? read('modern') : guess;
  const pass = read(found);
  const [error] = errorsOf(guess);
  const message = `in ${guess.rules.title} dialect, ${error.message}. The source assembles in ${pass.rules.title}, and is taken as that`;
  pass.diagnostics.unshift({ ...error, severity: 'warning', message, ...guessed([found]) });
  return pass;
}

function guessed(choices: readonly Dialect[]): Omit<UnplacedWarning, 'message'> {
  const settings = choices.map((value) => ({ name: 'dialect' as const, value }));
  return { kind: 'guessed-dialect', advice: 'Choose the dialect', settings };
}

/** Adds one warning, if some rival's bytes are not the same. */
function comparedWith(pass: Pass, rivals: readonly Pass[]): Pass {
  if (rivals.length === 0) return pass;
  const own = bytesByPlace(pass);
  for (const rival of rivals) {
    const other = bytesByPlace(rival);
    const differing = [...new Set([...own.keys(), ...other.keys()])].filter(
      (place) => own.get(place) !== other.get(place),
    );
    if (differing.length === 0) continue;
    const { origin, bytes } = firstDifference(pass, rival);
    const [ours, theirs] = bytes.map(
      (list) =>
        list
          .slice(0, BYTES_SHOWN)
          .map((byte) => hex(byte, 2))
          .join(' ') + (list.length > BYTES_SHOWN ? ' ...' : '') || 'nothing',
    );
    const message =
      `the dialect was guessed: this makes ${ours} in ${pass.rules.title}, as it is taken, but ${theirs} in ${rival.rules.title} ` +
      `(${count(differing.length, 'byte')} in all would differ)`;
    pass.diagnostics.push({
      severity: 'warning',
      ...guessed([pass.dialect, rival.dialect]),
      message,
      column: 1 + Math.max(0, origin.text.search(/\S/)),
      ...origin,
    });
    break;
  }
  return pass;
}

function bytesByPlace({ lines }: Pass): Map<number, number> {
  const places = new Map<number, number>();
  for (const { segment = 0, address, bytes } of lines)
    for (let n = 0; n < bytes.length; n++) places.set(segment * ADDRESS_SPACE + address + n, bytes[n]);
  return places;
}

/** The first line of the source whose own bytes differ, and those bytes in each pass. */
function firstDifference(...passes: [Pass, Pass]): { origin: Origin; bytes: number[][] } {
  const rows = new Map<string, { origin: Origin; bytes: number[][] }>();
  for (const [side, { lines }] of passes.entries()) {
    for (const { file, line, text, bytes } of lines) {
      const key = `${line} ${file}`;
      const row = rows.get(key) ?? { origin: { file, line, text }, bytes: [[], []] };
      rows.set(key, row);
      for (const byte of bytes) row.bytes[side].push(byte);
    }
  }
  const all = [...rows.values()];
  return all.find(({ bytes: [one, other] }) => String(one) !== String(other)) ?? all[0];
}
