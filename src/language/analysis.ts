// One source and all that it includes, read even if it has errors.

import { readInBestDialect } from '../asm/dialect-choice.js';
import type { Pass } from '../asm/pass.js';
import type { AssembleOptions } from '../asm/passes.js';
import { decodeText, linesOf } from '../formats/text-decoding.js';
import type { Occurrence, SourcePosition, SourceRange } from './names.js';
import { findNames } from './names.js';

export class Analysis {
  readonly pass: Pass;
  /** The text of each file. */
  readonly files: Map<string, string> = new Map();
  private found: Occurrence[] | undefined;

  constructor(root: string, text: string, { include, ...options }: AssembleOptions) {
    this.files.set(root, text);
    this.pass = readInBestDialect(text, {
      ...options,
      file: root,
      include:
        include &&
        ((name, from): { file: string; source: string } => {
          const { file, source } = include(name, from);
          const included = decodeText(source, file);
          this.files.set(file, included);
          return { file, source: included };
        }),
    });
  }

  get names(): Occurrence[] {
    this.found ??= [...this.files].flatMap(([file, text]) => findNames(file, text, this.pass));
    return this.found;
  }

  /** The end of a name counts as in it, since that is where the cursor is after typing. */
  nameAt({ file, line, column }: SourcePosition): Occurrence | undefined {
    return this.names.find(
      (name) =>
        name.line === line && name.file === file && column >= name.column && column <= name.column + name.length,
    );
  }

  /** Whether the source itself gives the name its meaning. */
  isOwn({ key, name }: Occurrence): boolean {
    const kind = this.pass.symbols.definitions.get(key)?.kind;
    return key !== name || this.pass.macros.has(name) || (kind !== undefined && kind !== 'predefined');
  }

  /** Whether other modules know the name too. */
  isShared(key: string): boolean {
    return this.pass.linkage.publics.has(key) || this.pass.symbols.definitions.get(key)?.kind === 'external';
  }

  /** One that a macro defines is found at the macro's call. */
  definitionOf(key: string): SourceRange | undefined {
    const definition = this.pass.symbols.definitions.get(key);
    if (!definition)
      return this.names.find((name) => name.key === key && name.declares !== undefined && name.declares !== 'PUBLIC');
    const { file, line } = definition.origin;
    if (file === undefined || definition.kind === 'predefined') return undefined;
    return (
      this.names.find((name) => name.line === line && name.key === key && name.file === file) ?? {
        file,
        line,
        column: 1,
        length: 0,
      }
    );
  }

  lineAt({ file, line }: SourcePosition): string {
    return [...linesOf(this.files.get(file) ?? '')][line - 1] ?? '';
  }
}
