// A program's source as statements that can be changed, one at a time.

import { bytesOf, latin1 } from '../../core/bytes.js';
import type { Opcode } from '../../hardware/chips/i8080/opcodes.js';
import { OPCODES, targetOf } from '../../hardware/chips/i8080/opcodes.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';
import { findOutsideStrings, splitOperands } from '../../toolchain/asm/syntax.js';

export interface SourceStatement {
  line: AssembledLine;
  /** The operation and its operands as they are written, with no label and no comment. */
  text: string;
  /** In upper case. */
  operation: string;
  operands: string[];
  /** An instruction's operand, the place that it goes to, or the value of an EQU. */
  value: number;
  opcode?: Opcode;
}

/** The statement is replaced by these, which may be none. The first keeps its label. */
export interface Change {
  statement: SourceStatement;
  to: string[];
}

const DIRECTIVES = 'EQU|ORG|DB|DW|DS';

/** What a macro or a compiler has made is left out, since its line does not show it. */
export function statementsOf(lines: readonly AssembledLine[]): SourceStatement[] {
  return lines.flatMap((line): SourceStatement[] => {
    if (line.expanded || line.compiled) return [];
    const opcode = line.kind === 'code' ? OPCODES[line.bytes[0]] : undefined;
    const bare = line.text.slice(0, findOutsideStrings(line.text, ';')).trimEnd();
    const pattern = new RegExp(`^(?:[^\\s'"]+?[:\\s])??\\s*((${opcode?.mnemonic ?? DIRECTIVES})(?:\\s+(.*))?)$`, 'i');
    const [, text, operation, rest] = pattern.exec(bare) ?? [];
    if (text === undefined) return [];
    const operands = rest === undefined ? [] : splitOperands({ text: rest, offset: 0 }).map((span) => span.text);
    const value = opcode ? targetOf(opcode, line.bytes[1] | (line.bytes[2] << 8)) : line.address;
    return [{ line, text, operation: operation.toUpperCase(), operands, value, opcode }];
  });
}

/** A file's bytes, with those of the changes that are in it. */
export function withChanges(file: string, source: Uint8Array, changes: readonly Change[]): Uint8Array {
  const own = changes.filter(({ statement }) => statement.line.file === file);
  if (own.length === 0) return source;
  const lines = latin1(source).split('\n');
  for (const { statement, to } of own) {
    const row = statement.line.line - 1;
    const old = lines[row] ?? '';
    const at = old.lastIndexOf(statement.text, findOutsideStrings(old, ';') - statement.text.length);
    if (at >= 0) lines[row] = old.slice(0, at) + to.join('\n\t') + old.slice(at + statement.text.length);
  }
  return bytesOf(lines.join('\n'));
}

/** Such as `"JZ WAIT" in place of "JNZ WAIT" at main.asm:12`. */
export function describeChange({ statement, to }: Change): string {
  const shown = (texts: readonly string[]): string =>
    texts.map((text) => `"${text.replace(/\s+/, ' ')}"`).join(' and ');
  const { text, line } = statement;
  const old = `${shown([text])} at ${line.file}:${line.line}`;
  if (to.length === 0) return `no ${old}`;
  if (to.length > 1 && to[0] === text) return `${shown(to.slice(1))} after ${old}`;
  if (to.length > 1 && to.at(-1) === text) return `${shown(to.slice(0, -1))} before ${old}`;
  return `${shown(to)} in place of ${old}`;
}
