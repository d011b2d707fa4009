// Highlighting for source and YAML.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { isSourceName, isYamlName } from '../../../formats/file-kind.js';
import { MNEMONICS, NAME } from '../../../toolchain/asm/syntax.js';
import { DIRECTIVE_HELP } from '../../../toolchain/language/directive-reference.js';

// The assembler's own tables would bring all of it into the page, which only colours words.
const OPERATOR_WORDS = /^(NOT|AND|OR|XOR|MOD|SHL|SHR|HIGH|LOW|EQ|NE|LT|LE|GT|GE|NUL)$/;
const REGISTER = /^([ABCDEHLM]|SP|PSW)$/;
const NAME_AHEAD = new RegExp(`^${NAME.source}`);

function assemblyToken(stream: StringStream): string | null {
  const atMargin = stream.sol();
  if (stream.match(/^;.*/) || (atMargin && stream.match(/^\*.*/))) return 'comment';
  if (stream.match(/^'[^']*'?/)) return 'string';
  if (stream.match(/^\d[\w$]*/)) return 'number';
  if (!stream.match(NAME_AHEAD)) {
    stream.next();
    return null;
  }
  const word = stream.current().toUpperCase();
  if (stream.peek() === ':') return 'labelName';
  if (MNEMONICS.has(word)) return 'keyword';
  if (Object.hasOwn(DIRECTIVE_HELP, word.replace(/^\./, '')) || OPERATOR_WORDS.test(word)) return 'meta';
  if (REGISTER.test(word)) return 'atom';
  return atMargin ? 'labelName' : null;
}

function yamlToken(stream: StringStream): string | null {
  if (stream.match(/^#.*/)) return 'comment';
  if (stream.match(/^"[^"]*"?/)) return 'string';
  if (stream.match(/^[\w-]+(?=:(\s|$))/)) return 'keyword';
  if (!stream.match(/^[\w./-]+/)) stream.next();
  return null;
}

const STYLE = HighlightStyle.define(
  (['comment', 'string', 'number', 'keyword', 'meta', 'atom', 'labelName'] as const).map((name) => ({
    tag: tags[name],
    class: `token-${name}`,
  })),
);

export function languageFor(file: string): Extension {
  const isYaml = isYamlName(file);
  const languageData = { commentTokens: { line: isYaml ? '#' : ';' } };
  return !isYaml && !isSourceName(file)
    ? []
    : [StreamLanguage.define({ token: isYaml ? yamlToken : assemblyToken, languageData }), syntaxHighlighting(STYLE)];
}
