// What the CCP leaves in page zero for a program: the command tail, and its first two words as file control blocks.

import { bytesOf } from '../core/bytes.js';
import { InputError } from '../core/errors.js';

const [FIRST_FCB, SECOND_FCB, TAIL] = [0x5c, 0x6c, 0x80];
const LONGEST_TAIL = 126;
/** A drive, a name and a type. Any of the CCP's delimiters ends it. */
const FILE_NAME = /^ *(?:([^ ]):)?([^ =_.:;<>]*)(?:\.([^ =_.:;<>]*))?/;

export function layOutCommandLine(memory: Uint8Array, given: string): void {
  if (/[^\x20-\x7e]/.test(given)) throw new InputError('a CP/M command tail can have only printing ASCII characters');
  if (given.length > LONGEST_TAIL)
    throw new InputError(`a CP/M command tail can have at most ${LONGEST_TAIL} characters`);
  const tail = given === '' ? '' : ` ${given.toUpperCase()}`;
  let rest = tail;
  for (const fcb of [FIRST_FCB, SECOND_FCB]) {
    const [whole = '', drive, stem = '', type = ''] = FILE_NAME.exec(rest) ?? [];
    memory[fcb] = drive === undefined ? 0 : drive.charCodeAt(0) - 0x40;
    memory.set(bytesOf(field(stem, 8) + field(type, 3)), fcb + 1);
    rest = rest.slice(whole.length);
  }
  memory.set([tail.length, ...bytesOf(tail)], TAIL);
}

function field(text: string, length: number): string {
  const star = text.indexOf('*');
  return (star < 0 ? text.padEnd(length) : text.slice(0, star).padEnd(length, '?')).slice(0, length);
}
