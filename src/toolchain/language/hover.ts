// The help text for the word under the pointer.

import { addressH, byteH, count, parseNumber } from '../../core/text-format.js';
import { SEGMENT_NAMES } from '../../formats/objects/object-module.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { directiveOf } from '../asm/directives/directives.js';
import type { Definition } from '../asm/symbol-table.js';
import { findOutside } from '../asm/syntax.js';
import type { Value } from '../asm/value.js';
import { isPortAccess } from '../disasm/instruction-text.js';
import type { Analysis } from './analysis.js';
import { DIRECTIVE_HELP } from './directive-reference.js';
import { INSTRUCTION_HELP } from './instruction-reference.js';
import type { Occurrence, SourcePosition, SourceRange } from './names.js';
import type { CardPorts } from './port-reference.js';
import { describePort } from './port-reference.js';

/** Plain text, which an editor must not take for markup. */
export interface Hover {
  range: SourceRange;
  title: string;
  paragraphs: string[];
}

export function hoverAt(analysis: Analysis, position: SourcePosition, cards: readonly CardPorts[]): Hover | undefined {
  const name = analysis.nameAt(position);
  const help = name && describeName(analysis, name);
  const port = portAt(analysis, position);
  const ports = port === undefined ? [] : [describePort(port, cards)];
  if (help) return { range: name, title: help[0], paragraphs: [...help.slice(1), ...ports] };
  const number = [...analysis.lineAt(position).matchAll(/;.*|'[^']*'|[A-Za-z_?@.][\w?@$.]*|(\d\w*)/g)].find(
    ({ 1: digits, index }) => digits && position.column > index && position.column <= index + digits.length + 1,
  );
  const value = number && parseNumber(number[0]);
  if (!number || value === undefined || value > 0xffff) return undefined;
  return {
    range: { ...position, column: number.index + 1, length: number[0].length },
    title: describeValue({ number: value }),
    paragraphs: ports,
  };
}

/** The port of the IN or OUT on this line. */
function portAt({ pass }: Analysis, { file, line }: SourcePosition): number | undefined {
  const entry = pass.lines.find(
    (one) => one.line === line && one.file === file && one.kind === 'code' && !one.expanded,
  );
  const hasError = pass.diagnostics.some((one) => one.severity === 'error' && one.line === line && one.file === file);
  return entry && !hasError && isPortAccess(OPCODES[entry.bytes[0]]) ? entry.bytes[1] : undefined;
}

function describeName(analysis: Analysis, { name, key, file, line, column }: Occurrence): string[] | undefined {
  const { pass } = analysis;
  const isOperation =
    pass.parseLeniently({ text: analysis.lineAt({ file, line, column }), offset: 0 }).operation?.offset === column - 1;
  const definition = isOperation ? undefined : analysis.definitions.get(key);
  if (definition) return [describeSymbol(name, definition), ...commentOf(definition)];
  if (key !== name) return [name, 'A name that is local to this macro.'];
  const macro = analysis.macros.get(name);
  if (macro) return [`${name} MACRO ${macro.parameters.join(',')}`.trim()];
  const instruction = INSTRUCTION_HELP.get(name);
  if (instruction) {
    const { form, meaning, flags, bytes, states } = instruction;
    return [form, `${meaning}.`, `Flags: ${flags}.`, `${count(bytes, 'byte')}. States: ${states}.`];
  }
  const directive = directiveOf(name, pass.dialect) ?? '';
  return Object.hasOwn(DIRECTIVE_HELP, directive) ? [name, `${DIRECTIVE_HELP[directive]}.`] : undefined;
}

export function describeSymbol(name: string, { kind, value }: Definition): string {
  return kind === 'external'
    ? `${name}, from another module`
    : `${name} = ${describeValue(value)}${kind === 'set' ? ', at its last SET' : ''}`;
}

function describeValue({ number, base, half }: Value): string {
  const text = number > 0xff ? addressH(number) : byteH(number);
  if (base === undefined) return `${text} (${number})`;
  return `${half ? `${half.toUpperCase()} ` : ''}${typeof base === 'string' ? base : SEGMENT_NAMES[base]} + ${text}`;
}

function commentOf({ origin: { text }, kind }: Definition): string[] {
  const comment = text.slice(findOutside(text, ';')).replace(/^;+\s*/, '');
  return comment === '' || kind === 'predefined' ? [] : [comment];
}
