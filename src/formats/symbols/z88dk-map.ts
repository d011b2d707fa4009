// Reads the map that z88dk's linker writes: `name = $ADDR ; type, scope, , module, section, file:line`.

import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { quote } from '../../core/text-format.js';
import { linesOf } from '../text/text-decoding.js';
import type { DebugInfo, LineAddress } from './debug-info.js';

const ENTRY = /^([!-~]+)\s*=\s\$([\dA-Fa-f]+)\s;\s(\w+),(.*)$/;
const LINE_MARK = /^__(C|ASM)_LINE_/;

export function looksLikeZ88dkMap(text: string): boolean {
  return ENTRY.test(text.slice(0, LIMITS.lineLength).trimStart().split(/\r?\n/)[0]);
}

/** Of two with one name, the public one counts, or else the first. What lies in a bank above 64 KB is left out. */
export function readZ88dkMap(text: string, file: string): DebugInfo {
  const symbols = new Map<string, number>();
  const labels = new Map<string, number>();
  const lines: Record<string, LineAddress[]> = { C: [], ASM: [] };
  let line = 0;
  const fail = (reason: string): never => {
    throw new InputError(reason, { file, line });
  };
  for (const content of linesOf(text)) {
    line++;
    if (content.length > LIMITS.lineLength) fail(`this line is longer than ${LIMITS.lineLength} characters`);
    if (content.trim() === '') continue;
    const [, written, digits, type, details] =
      ENTRY.exec(content) ?? fail(`${quote(content.trim())} is not a line of a z88dk map`);
    const [name, address] = [written.toUpperCase(), Number.parseInt(digits, 16)];
    const [scope, , , , place = ''] = details.split(',').map((field) => field.trim());
    if (address > 0xffff || name.startsWith('__CDB')) continue;
    const language = LINE_MARK.exec(name)?.[1];
    // In C the place may also name the function and the block, as in main.c::main::0::1:12.
    const [, source, number] = /^(.+?)(?:::.*)?:(\d+)$/.exec(place) ?? [];
    if (language && source) lines[language].push({ file: source, line: Number(number), text: '', address });
    if (language || (symbols.has(name) && scope !== 'public')) continue;
    symbols.set(name, address);
    if (type === 'addr') labels.set(name, address);
    if (symbols.size > LIMITS.symbols) fail(`there are more than ${LIMITS.symbols} symbols`);
  }
  return { symbols, labels, lines: lines.C.length > 0 ? lines.C : lines.ASM };
}
