// What may be written at the cursor.

import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { splitOperands } from '../asm/syntax.js';
import type { Analysis } from './analysis.js';
import { DIRECTIVE_HELP } from './directive-reference.js';
import { describeSymbol } from './hover.js';
import { INSTRUCTION_HELP } from './instruction-reference.js';
import type { SourcePosition } from './names.js';

export interface Completion {
  text: string;
  kind: 'instruction' | 'directive' | 'macro' | 'register' | 'label' | 'constant';
  detail: string;
}

export function completionsAt(analysis: Analysis, position: SourcePosition): Completion[] {
  const { pass } = analysis;
  const before = analysis.lineAt(position).slice(0, position.column - 1);
  if (/[;'"]/.test(before.replace(/'[^']*'|"[^"]*"/g, ''))) return [];
  const started = /[\w?@$.]*$/.exec(before)?.[0] ?? '';
  const { operation, operands, isKnown } = pass.parseLeniently({
    text: before.slice(0, before.length - started.length),
    offset: 0,
  });
  // Keywords follow the case in which the word was begun.
  const cased = (word: string): string => (/^[^A-Z]*[a-z][^A-Z]*$/.test(started) ? word.toLowerCase() : word);
  const spellings = new Map(analysis.names.toReversed().map((name) => [name.key, name.written]));
  if (!operation || !isKnown) {
    return [
      ...[...INSTRUCTION_HELP.values()].map(
        ({ mnemonic, meaning }): Completion => ({ text: cased(mnemonic), kind: 'instruction', detail: meaning }),
      ),
      ...Object.entries(DIRECTIVE_HELP).map(
        ([name, detail]): Completion => ({ text: cased(name), kind: 'directive', detail }),
      ),
      ...[...pass.macros.values()].map(
        ({ name, parameters }): Completion => ({
          text: spellings.get(name) ?? name,
          kind: 'macro',
          detail: parameters.join(','),
        }),
      ),
    ];
  }
  const index = Math.max(0, splitOperands(operands ?? { text: '', offset: 0 }).length - 1);
  const forms = OPCODES.filter(({ mnemonic, documented }) => documented && mnemonic === operation.text);
  const registers = new Set(forms.flatMap(({ fixed }) => fixed[index] ?? []));
  if (registers.size > 0) return [...registers].map((name) => ({ text: cased(name), kind: 'register', detail: '' }));
  return [...pass.symbols.definitions].flatMap(([name, definition]): Completion[] => {
    const text = spellings.get(name) ?? name;
    const kind = definition.kind === 'label' || definition.kind === 'external' ? 'label' : 'constant';
    return name.startsWith('??') ? [] : [{ text, kind, detail: describeSymbol(name, definition) }];
  });
}
