// Chooses the dialect when none is given, and says so wherever the choice could change the result.

import type { UnplacedWarning } from '../../core/file-warnings.js';
import { LIMITS } from '../../core/limits.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { count, hex } from '../../core/text-format.js';
import { linesOf } from '../../formats/text/text-decoding.js';
import type { Origin } from './origin.js';
import type { Pass } from './pass.js';
import type { AssembleOptions } from './passes.js';
import { cachingIncluder, errorsOf, MOST_LINES_RETRIED, runPasses } from './passes.js';
import type { Dialect } from './syntax.js';
import { DIALECTS, findOutside, MNEMONICS } from './syntax.js';

const TITLES: Readonly<Record<Dialect, string>> = { intel: "Intel's", dri: "Digital Research's", modern: 'the modern' };
const MODERN_STATEMENT =
  /^(?:[\w.]+:?)?\s*(?:\.(?:org|equ|set|d[bws]|byte|word|text|ascii|end|if|include|macro|cpu)\b|\bcpu\s+\w|\bifn?def\s)|^\w+\s*:?=/i;
const MODERN_OPERAND = /<<|>>|[|~]|[!=]=|[\s)]&|&[\s(]|[\s,(+]\$[\dA-F]+\b|[\s,]0b[01]+\b|[\s,]%[01]{4}|\w#\d|\sDUP\b/i;
const BYTES_SHOWN = 8;

/** A source is Digital Research's if it joins instructions with `!`, has `$` inside a label, or uses MACLIB. */
function classicDialect(text: string): Dialect {
  for (const line of linesOf(text)) {
    if (/^\s*(?:[a-z]\w*\$[\w$]+:|maclib\s)/i.test(line)) return 'dri';
    if (!line.includes('!') || line[0] === '*') continue;
    const end = findOutside(line, ';!');
    const after = line[end] === '!' ? /^\s*(?:\w+:\s*)?(\w+)/.exec(line.slice(end + 1))?.[1].toUpperCase() : undefined;
    if (after && (MNEMONICS.has(after) || /^D[BWS]$/.test(after))) return 'dri';
  }
  return 'intel';
}

function looksModern(text: string): boolean {
  for (const line of linesOf(text)) {
    const code =
      /^\s*\*/.test(line) || line.length > LIMITS.lineLength ? '' : line.replace(/'[^']*'|"[^"]*"|;.*/g, '0');
    if (MODERN_STATEMENT.test(code.replace(/\s+/g, ' ')) || MODERN_OPERAND.test(code)) return true;
  }
  return false;
}

/** Gives the last pass, in the dialect that was given or else in the one that fits. */
export function readInBestDialect(text: string, options: AssembleOptions): Pass {
  const includer = cachingIncluder(options);
  const passes = new Map<Dialect, Pass>();
  const read = (dialect: Dialect): Pass => {
    const pass = passes.get(dialect) ?? runPasses(text, dialect, options, includer);
    passes.set(dialect, pass);
    return pass;
  };
  if (options.dialect) return read(options.dialect);
  const fits = (dialect: Dialect): boolean => errorsOf(read(dialect)).length === 0;
  const guess = read(classicDialect(text));
  if (guess.abandoned) return guess;
  const hasModernSign = guess.usesIfdef && guess.dialect === 'intel';
  if (fits(guess.dialect) && hasModernSign && fits('modern'))
    return comparedWith(read('modern'), guess.diagnostics.length > 0 ? [] : [guess]);
  if (fits(guess.dialect))
    return comparedWith(guess, [...guess.rivals].filter((rival) => rival !== guess.dialect && fits(rival)).map(read));

  // What the modern dialect adds is an error in the others, and may be in a file that is included.
  const isModern = looksModern(text) || errorsOf(guess).some((error) => looksModern(error.text));
  const others = guess.lines.length > MOST_LINES_RETRIED ? [] : DIALECTS.filter((dialect) => dialect !== guess.dialect);
  const found = (isModern ? ['modern' as const] : others).find(fits);
  if (!found) return isModern ? read('modern') : guess;
  const pass = read(found);
  if (isModern) return pass;
  const [error] = errorsOf(guess);
  const message = `in ${TITLES[guess.dialect]} dialect, ${error.message}. The source assembles in ${TITLES[found]}, and is taken as that`;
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
      `the dialect was guessed: this makes ${ours} in ${TITLES[pass.dialect]}, as it is taken, but ${theirs} in ${TITLES[rival.dialect]} ` +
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
