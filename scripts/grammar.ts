// The TextMate grammar of the VS Code extension, from the assembler's own words.

import { directiveWords } from '../src/toolchain/asm/directives/directives.js';
import { REGISTER_VALUES } from '../src/toolchain/asm/instructions.js';
import { BINARY } from '../src/toolchain/asm/operators.js';
import { MNEMONICS } from '../src/toolchain/asm/syntax.js';

const NAME = '[A-Za-z_?@.][\\w?@$.]*';

function anyOf(words: Iterable<string>, prefix = ''): string {
  const plain = new Set([...words].map((word) => word.replace(/^[.$]/, '')).filter((word) => /^[A-Z]/.test(word)));
  return `(?i)(?<![\\w?@$.])${prefix}(${[...plain].sort().join('|')})(?![\\w?@$.])`;
}

export function grammar(): object {
  const rules = [
    ['comment.line.semicolon', ';.*|^\\s*\\*.*'],
    ['string.quoted', `'[^']*'|"(\\\\.|[^"])*"`],
    ['entity.name.function', `^\\s*${NAME}(?=:)`],
    ['keyword.other.instruction', anyOf(MNEMONICS)],
    ['keyword.control.directive', anyOf(directiveWords('modern'), '[.$]?')],
    ['keyword.operator.word', anyOf([...BINARY.keys(), 'NOT', 'HIGH', 'LOW', 'NUL'])],
    ['variable.language.register', anyOf(REGISTER_VALUES.keys())],
    ['entity.name.function', `^${NAME}`],
    ['variable.other', NAME],
    ['constant.numeric', '\\d[\\w$]*|\\$[0-9A-Fa-f]*'],
  ];
  return { scopeName: 'source.i8080', patterns: rules.map(([name, match]) => ({ name: `${name}.i8080`, match })) };
}
