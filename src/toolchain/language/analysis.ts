// One source and all that it includes, read even if it has errors.

import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { decodeSource } from '../../formats/text/source-text.js';
import { linesOf } from '../../formats/text/text-decoding.js';
import { readInBestDialect } from '../asm/dialect-choice.js';
import { includedName } from '../asm/directives/macro-directives.js';
import type { Macro } from '../asm/macros.js';
import type { Pass } from '../asm/pass.js';
import type { AssembleOptions } from '../asm/passes.js';
import { cachingIncluder } from '../asm/passes.js';
import { byPlainName, plainNamesAmong } from '../asm/plain-names.js';
import type { Includer } from '../asm/reading.js';
import type { Definition } from '../asm/symbol-table.js';
import { canonical } from '../asm/syntax.js';
import type { Occurrence, SourcePosition, SourceRange } from './names.js';
import { findNames } from './names.js';
import type { Workspace } from './workspace.js';

const MOST_FILES = 1000;

export class Analysis {
  readonly pass: Pass;
  /** From a name as the pass has it to its plain form, which is the same in every dialect. */
  readonly plain: (name: string) => string;
  /** The pass's own tables, by plain name. */
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly macros: ReadonlyMap<string, Macro>;
  readonly publics: ReadonlyMap<string, unknown>;
  /** The text of each file. */
  readonly files: Map<string, string> = new Map();
  /** The names of the included files that could not be found. */
  readonly missingIncludes: Set<string> = new Set();
  private found: Occurrence[] | undefined;

  constructor(
    readonly root: string,
    text: string,
    options: AssembleOptions,
  ) {
    const { files } = this;
    const find = options.include;
    const include: AssembleOptions['include'] =
      find &&
      ((name, from): { file: string; source: string } => {
        const { file, source } = find(name, from);
        const included = decodeSource(source, file);
        files.set(file, included);
        return { file, source: included };
      });
    files.set(root, text);
    this.pass = readInBestDialect(text, { ...options, file: root, include });
    const { symbols, macros, linkage } = this.pass;
    this.plain = plainNamesAmong(new Set([...symbols.definitions.keys(), ...macros.keys()]));
    this.definitions = byPlainName(symbols.definitions, this.plain);
    this.macros = byPlainName(macros, this.plain);
    this.publics = byPlainName(linkage.publics, this.plain);
    this.readSkippedIncludes(cachingIncluder({ ...options, include }));
  }

  /** Undefined if the file cannot be read, or cannot have `name` in it or in a file that it includes. */
  static ofFile(workspace: Workspace, file: string, name: string): Analysis | undefined {
    try {
      const text = decodeSource(workspace.read(file, undefined).source, file);
      const words = canonical(text);
      if (!words.includes(canonical(name)) && !/INCLUDE|MACLIB/.test(words)) return undefined;
      const include: Workspace['read'] = (other, from) => workspace.read(other, from);
      return new Analysis(file, text, { ...workspace.machineOf(file).options, include });
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  get names(): Occurrence[] {
    this.found ??= [...this.files].flatMap(([file, text]) => findNames(file, text, this.pass, this.plain));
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
    const kind = this.definitions.get(key)?.kind;
    return key !== name || this.macros.has(name) || (kind !== undefined && kind !== 'predefined');
  }

  /** Whether other modules know the name too. */
  isShared(key: string): boolean {
    return this.publics.has(key) || this.isExternal(key);
  }

  isExternal(key: string): boolean {
    return this.definitions.get(key)?.kind === 'external';
  }

  /** A symbol that a macro defines is found at the macro's call. */
  definitionOf(key: string): SourceRange | undefined {
    const definition = this.definitions.get(key);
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

  /** An INCLUDE under a false IF is a part of the program too, when it is built in another way. */
  private readSkippedIncludes(includer: Includer | undefined): void {
    // The loop also visits each file that it adds.
    for (const [from, text] of this.files) {
      for (const content of text.match(/^.*(INCLUDE|MACLIB).*$/gim) ?? []) {
        const statement = this.pass.parseLeniently({ text: content.slice(0, LIMITS.lineLength), offset: 0 });
        const name = includedName(statement);
        if (name === undefined || this.files.size > MOST_FILES) continue;
        try {
          includer?.(name, from);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          this.missingIncludes.add(name);
        }
      }
    }
  }
}
