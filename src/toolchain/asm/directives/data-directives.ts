// Symbols, the location counter, and data.

import { StatementError } from '../diagnostics.js';
import { byteOperand, wordOperand } from '../instructions.js';
import type { Span } from '../syntax.js';
import { isQuote, stringEnd } from '../syntax.js';
import { readToken } from '../tokens.js';
import type { Datum } from '../value.js';
import type { Directive, DirectiveContext, Directives, Operation } from './directive-context.js';
import { labelOf, nameIn, operandsOf } from './directive-context.js';

/** The characters of an operand that is one string, or else undefined. */
function stringIn(pass: DirectiveContext, span: Span): number[] | undefined {
  const { text, offset } = span;
  // For ASM80, a string in parentheses is still a string.
  const inner = pass.dialect === 'intel' && /^\(\s*(.*?)\s*\)$/.exec(text)?.[1];
  if (inner) return stringIn(pass, { text: inner, offset: offset + text.indexOf(inner) });
  if (!isQuote(text[0]) || stringEnd(text, 0) !== text.length) return undefined;
  const backslash = pass.dialect === 'modern' ? null : /\\[rnte0]/.exec(text);
  // Neither Intel nor Digital Research had double quotes, so such a string was written for something else.
  if (backslash && text[0] === '"')
    pass.warn(
      {
        kind: 'unread-escape',
        message: `${backslash[0]} is taken as two characters`,
        advice: 'To make it an escape, choose the modern dialect',
        settings: [{ name: 'dialect', value: 'modern' }],
      },
      offset + backslash.index,
    );
  else if (backslash) pass.noteRival('modern');
  return Array.from(readToken(span, 0, pass)[0].text, (char) => char.charCodeAt(0));
}

function bytesIn(pass: DirectiveContext, span: Span): Datum[] {
  const [, times, item] = (pass.dialect === 'modern' && /^([^'"]*?)\s+DUP\b\s*(.*)$/i.exec(span.text)) || [];
  if (item === undefined) return stringIn(pass, span) ?? [byteOperand(span, pass)];
  const fill = byteOperand({ text: item, offset: span.offset + span.text.length - item.length }, pass);
  return new Array(pass.value({ ...span, text: times })).fill(fill);
}

/** The data of a whole list. In some dialects `$` moves on with each item. */
function dataIn(pass: DirectiveContext, statement: Operation, read: (span: Span) => Datum[]): Datum[] {
  const start = pass.here;
  let length = 0;
  return operandsOf(statement).flatMap((span) => {
    if (length > 0 && /\$/.test(span.text.replace(/'[^']*'/g, ''))) pass.noteRival();
    if (pass.rules.dollarInList === 'item') pass.here = { ...start, number: (start.number + length) & 0xffff };
    const data = read(span);
    for (const datum of data) length += typeof datum === 'number' ? 1 : datum.size;
    return data;
  });
}

function allBytes(pass: DirectiveContext, statement: Operation): Datum[] {
  return dataIn(pass, statement, (span) => bytesIn(pass, span));
}

const assign =
  (kind: 'equ' | 'set'): Directive =>
  (pass, statement) => {
    // The name may also be the first operand, as in .equ NAME,1.
    const isNamedAfter = !statement.label && pass.dialect === 'modern' && operandsOf(statement).length === 2;
    const spans = operandsOf(statement, isNamedAfter ? 2 : 1);
    const name = isNamedAfter ? { ...spans[0], text: nameIn(pass, spans[0]) } : labelOf(statement);
    pass.define(name, pass.evaluate(spans[spans.length - 1]), kind);
  };

/** `DB ?` sets space aside in the modern dialect. */
function reservesOnly(pass: DirectiveContext, statement: Operation, width: number): boolean {
  const isUnset = pass.dialect === 'modern' && operandsOf(statement).every(({ text }) => text === '?');
  if (isUnset) pass.reserve(width * operandsOf(statement).length);
  return isUnset;
}

function space(pass: DirectiveContext, size: number, fill: Span | undefined): void {
  if (fill) pass.emit(new Array(size).fill(byteOperand(fill, pass)), 'data');
  else pass.reserve(size);
}

export const DATA_DIRECTIVES: Directives = {
  EQU: assign('equ'),
  SET: assign('set'),
  ORG(pass, statement) {
    const { segments } = pass;
    const before = segments.here;
    const [span] = operandsOf(statement, 1);
    const { number, base, half, formula } = pass.evaluate(span);
    if (half || formula || (base !== undefined && base !== segments.id))
      throw new StatementError('ORG cannot lead to another segment', span.offset);
    pass.moveTo((number - (segments.phase ?? 0)) & 0xffff);
    if (!statement.label) return;
    pass.noteRival();
    pass.define(statement.label, pass.rules.labelOnOrg === 'after' ? segments.here : before, 'label');
  },
  DB(pass, statement) {
    if (!reservesOnly(pass, statement, 1)) pass.emit(allBytes(pass, statement), 'data');
  },
  DW(pass, statement) {
    if (!reservesOnly(pass, statement, 2))
      pass.emit(
        dataIn(pass, statement, (span) => wordOperand(span, pass)),
        'data',
      );
  },
  DS(pass, statement) {
    const [size, fill] = operandsOf(statement, 2);
    if (fill && size.text === '0')
      pass.suspect(
        {
          kind: 'empty-fill',
          message: 'this makes no bytes',
          advice: 'The size comes first, and then the byte to fill with',
        },
        size.offset,
      );
    space(pass, pass.value(size), fill);
  },
  END(pass, { operands }) {
    pass.source.end();
    if (operands.text === '') return;
    const start = pass.evaluate(operands);
    if (typeof start.base === 'string' || start.formula)
      throw new StatementError('the start address must be in this module', operands.offset);
    pass.linkage.start = start;
  },
};

export const MORE_DATA_DIRECTIVES: Directives = {
  /** Text whose last character has its top bit set. */
  DC(pass, statement) {
    const marked = operandsOf(statement).flatMap((span) => {
      const text = stringIn(pass, span);
      if (!text?.length) throw new StatementError('DC takes a string', span.offset);
      return text.with(-1, text[text.length - 1] | 0x80);
    });
    pass.emit(marked, 'data');
  },
  ASCIIZ: (pass, statement) => pass.emit([...allBytes(pass, statement), 0], 'data'),
  FILL(pass, statement) {
    const [size, fill] = operandsOf(statement, 2);
    if (!fill)
      throw new StatementError('assemblers differ in what they fill with; give the byte after the count', size.offset);
    space(pass, pass.value(size), fill);
  },
  ALIGN(pass, statement) {
    const [span, fill] = operandsOf(statement, 2);
    const { number, base } = pass.segments.here;
    if (base !== undefined)
      throw new StatementError('a relocatable segment is aligned by CSEG PAGE or DSEG PAGE', span.offset);
    const multiple = Math.max(pass.value(span), 1);
    space(pass, (multiple - (number % multiple)) % multiple, fill);
  },
  PHASE(pass, statement) {
    pass.segments.phase = pass.value(operandsOf(statement, 1)[0]) - pass.segments.counter;
  },
  DEPHASE(pass) {
    pass.segments.phase = undefined;
  },
  RADIX(pass, statement) {
    const [span] = operandsOf(statement, 1);
    // Its own operand is always decimal.
    pass.radix = 10;
    const radix = pass.value(span);
    if (radix < 2 || radix > 16) throw new StatementError('the radix must be from 2 to 16', span.offset);
    pass.radix = radix;
  },
};
