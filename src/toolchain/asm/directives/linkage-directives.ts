// Segments, and the names that modules share.

import type { Alignment } from '../../../formats/objects/object-module.js';
import { SegmentId } from '../../../formats/objects/object-module.js';
import { StatementError } from '../diagnostics.js';
import type { Span } from '../syntax.js';
import { canonical, splitOperands } from '../syntax.js';
import type { Directive, DirectiveContext, Directives } from './directive-context.js';
import { nameIn, operandsOf } from './directive-context.js';

const ALIGNMENT_WORDS: Readonly<Record<string, Alignment>> = { PAGE: 'page', INPAGE: 'in-page' };

const segment =
  (id: number): Directive =>
  (pass, { operands }) => {
    const word = canonical(operands.text);
    if (word !== '' && !Object.hasOwn(ALIGNMENT_WORDS, word))
      throw new StatementError('expected PAGE or INPAGE', operands.offset);
    pass.linkage.isRelocatable = true;
    pass.segments.select(id, ALIGNMENT_WORDS[word]);
  };

export const LINKAGE_DIRECTIVES: Directives = {
  ASEG: (pass) => pass.segments.select(SegmentId.ABSOLUTE),
  CSEG: segment(SegmentId.CODE),
  DSEG: segment(SegmentId.DATA),
  STKLN(pass, statement) {
    pass.linkage.isRelocatable = true;
    pass.segments.stackSize = pass.value(operandsOf(statement, 1)[0]);
  },
  NAME(pass, { operands }) {
    pass.linkage.name = /[A-Z?@][\w?@]*/.exec(canonical(operands.text))?.[0];
  },
  PUBLIC(pass, { operands }) {
    for (const { text, offset } of splitOperands(operands))
      pass.linkage.publics.set(pass.nameOf(text), { origin: pass.source.origin, offset });
  },
  EXTRN(pass, statement) {
    for (const span of operandsOf(statement)) declareExternal(pass, { ...span, text: nameIn(pass, span) });
  },
};

export function declareExternal(pass: DirectiveContext, name: Span): void {
  pass.linkage.isRelocatable = true;
  pass.symbols.define(name, { value: { number: 0, base: name.text }, kind: 'external', origin: pass.source.origin });
}

/** Every module's block of this name has the same address. */
export const common: Directive = (pass, { operands }) => {
  const name = /^\/([^/]*)\/$/.exec(operands.text)?.[1];
  if (name === undefined) throw new StatementError('expected a name between slashes, as in /BLOCK/', operands.offset);
  pass.linkage.isRelocatable = true;
  pass.segments.selectCommon(name.trim().toUpperCase());
};
