// Which words are operations in one pass, and which may be the source's own labels.

import { CONDITIONAL, directiveOf, isM80Word, isReservedDirective, STANDS_ALONE } from './directives/directives.js';
import type { Macro } from './macros.js';
import type { Reading } from './reading.js';
import { MNEMONICS } from './syntax.js';

export class Vocabulary {
  /** M80's words that were taken for directives, where an older source would have meant labels. */
  readonly possibleLabels: Set<string> = new Set();

  constructor(
    readonly reading: Reading,
    private readonly macros: ReadonlyMap<string, Macro>,
  ) {}

  /** The usual name of the instruction, directive or macro that a word stands for, if it is one. */
  operationOf(word: string): string | undefined {
    if (MNEMONICS.has(word) || this.macros.has(word)) return word;
    return this.reading.ownNames?.has(word) ? undefined : directiveOf(word, this.reading.dialect);
  }

  /** Whether `<` and `>` in its operands are brackets. */
  takesArguments(operation: string): boolean {
    return this.macros.has(operation) || /^(IRPC?|IFN?B|IFIDN|IFDIF)$/.test(operation);
  }

  /** This word stands where a label could, and has been taken for an operation. */
  notePossibleLabel(word: string): void {
    if (this.isM80Word(word)) this.possibleLabels.add(word);
  }

  isM80Word(word: string): boolean {
    return !this.macros.has(word) && isM80Word(word);
  }

  /** Whether a word is a directive in some assemblers, but in others is free to be a label. */
  mayBeLabel(word: string): boolean {
    const directive =
      MNEMONICS.has(word) || this.macros.has(word) ? undefined : directiveOf(word, this.reading.dialect);
    const isCertain =
      directive === undefined || word[0] === '.' || /^DEF[BW]$/.test(word) || CONDITIONAL.has(directive);
    return !isCertain && !isReservedDirective(word) && !STANDS_ALONE.has(directive);
  }
}
