// The one-line bugs that can be planted in a source file.

import { parse } from '@babel/parser';
import { type Node, traverseFast } from '@babel/types';

export interface Mutant {
  file: string;
  line: number;
  /** The code that changes, as offsets in the file. */
  start: number;
  end: number;
  before: string;
  after: string;
  isStatement: boolean;
}

// biome-ignore format: a table
const OTHER_OPERATOR: Readonly<Record<string, string>> = {
  '<': '<=', '<=': '<', '>': '>=', '>=': '>', '===': '!==', '!==': '===', '&&': '||', '||': '&&',
  '+': '-', '-': '+', '*': '/', '/': '*', '%': '*', '&': '|', '|': '&', '^': '|', '<<': '>>', '>>': '<<',
};

/** A wrong operator, condition or constant, or a missing statement. */
function replacementOf(node: Node, textOf: (part: Node) => string): string | undefined {
  switch (node.type) {
    case 'BinaryExpression':
    case 'LogicalExpression': {
      const operator = OTHER_OPERATOR[node.operator];
      return operator && `((${textOf(node.left)}) ${operator} (${textOf(node.right)}))`;
    }
    case 'UnaryExpression':
      return node.operator === '!' ? `(${textOf(node.argument)})` : undefined;
    case 'BooleanLiteral':
      return String(!node.value);
    case 'NumericLiteral':
      return String(node.value + 1);
    case 'ExpressionStatement':
      return textOf(node).startsWith('super(') ? undefined : ';';
    default:
      return undefined;
  }
}

export function mutantsOf(file: string, source: string): Mutant[] {
  const tree = parse(source, {
    sourceType: 'module',
    plugins: file.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'],
  });
  const textOf = ({ start, end }: Node): string => source.slice(start ?? 0, end ?? 0);
  const mutants: Mutant[] = [];
  // A literal in a type, or as a key, is not an expression.
  const notCode = new Set<Node>();
  traverseFast(tree, (node) => {
    if (node.type === 'TSLiteralType')
      traverseFast(node, (part) => {
        notCode.add(part);
      });
    if (node.type === 'ObjectProperty' && !node.computed) notCode.add(node.key);
    const after = notCode.has(node) ? undefined : replacementOf(node, textOf);
    const { start, end, loc } = node;
    if (after === undefined || !loc || loc.start.line !== loc.end.line) return;
    const isStatement = node.type === 'ExpressionStatement';
    mutants.push({
      file,
      line: loc.start.line,
      start: start ?? 0,
      end: end ?? 0,
      before: textOf(node),
      after,
      isStatement,
    });
  });
  return mutants;
}

export function planted(source: string, { start, end, after }: Mutant): string {
  return source.slice(0, start) + after + source.slice(end);
}
