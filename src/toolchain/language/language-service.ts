// What an editor asks of source. The language server calls it, and the workbench can too.

import { describePlace, InputError } from '../../core/errors.js';
import { kindByName } from '../../formats/file-kind.js';
import { decodeSource } from '../../formats/text/source-text.js';
import type { AssembledLine } from '../asm/assembled-line.js';
import type { Diagnostic } from '../asm/diagnostics.js';
import { errorsOf } from '../asm/passes.js';
import { Analysis } from './analysis.js';
import type { Completion } from './completion.js';
import { completionsAt } from './completion.js';
import type { Hover } from './hover.js';
import { hoverAt } from './hover.js';
import type { SourcePosition, SourceRange } from './names.js';
import { placeKey } from './names.js';
import { planRename } from './rename.js';
import type { Workspace } from './workspace.js';

export interface OutlineEntry extends SourceRange {
  name: string;
  kind: 'code' | 'data' | 'constant' | 'macro';
}

/** Each of these may be assembled at every edit. */
const MOST_INDIRECT = 10;

function includeLines(text: string): string[] {
  return text.match(/(INCLUDE|MACLIB).*/gi) ?? [];
}

export class LanguageService {
  private readonly analyses = new Map<string, Analysis>();

  constructor(private readonly workspace: Workspace) {}

  /** Call when any file has changed. */
  forget(): void {
    this.analyses.clear();
  }

  /** An error in a file that this one includes is shown at the INCLUDE. */
  diagnostics(file: string): Diagnostic[] {
    const analysis = this.analysisFor(file);
    const { diagnostics, abandoned, lines } = analysis.pass;
    const { root } = analysis;
    // By itself, a file that is meant to be included may use names that it does not define.
    const isFragment = root === file && kindByName(file) === 'include';
    const all = (abandoned ? errorsOf(analysis.pass) : diagnostics).filter(
      ({ kind }) => !(isFragment && kind === 'undefined-symbol'),
    );
    const elsewhere = root === file ? all.find((one) => one.file !== file && one.severity === 'error') : undefined;
    const own = all.filter((one) => one.file === file);
    if (!elsewhere) return own;
    const first = lines.findIndex((line) => line.file === elsewhere.file);
    const { line = 1, text = '' } = lines.slice(0, first).findLast((one) => one.file === file) ?? {};
    const message = `${describePlace(elsewhere)}: ${elsewhere.message}`;
    return [...own, { severity: 'error', file, line, text, column: 1 + Math.max(0, text.search(/\S/)), message }];
  }

  /** The bytes of each line of a file. A macro's call has the statements of its expansion. */
  listing(file: string): AssembledLine[] {
    return this.analysisFor(file).pass.lines.filter((line) => line.file === file && line.bytes.length > 0);
  }

  hover(position: SourcePosition): Hover | undefined {
    return hoverAt(this.analysisFor(position.file), position, this.workspace.machineOf(position.file).cards);
  }

  completions(position: SourcePosition): Completion[] {
    return completionsAt(this.analysisFor(position.file), position);
  }

  /** An external is followed to the module in which it is public. */
  definition(position: SourcePosition): SourceRange | undefined {
    const analysis = this.analysisFor(position.file);
    const key = analysis.nameAt(position)?.key;
    if (key === undefined) return undefined;
    const owner = this.sharing(analysis, position.file, key).find(({ publics }) => publics.has(key));
    return (owner ?? analysis).definitionOf(key);
  }

  /** The definition is one of the references. */
  references(position: SourcePosition): SourceRange[] {
    const analysis = this.analysisFor(position.file);
    const name = analysis.nameAt(position);
    if (!name || !analysis.isOwn(name)) return [];
    const all = this.sharing(analysis, position.file, name.key).flatMap(({ names }) =>
      names.filter(({ key }) => key === name.key),
    );
    return [...new Map(all.map((one) => [placeKey(one), one])).values()];
  }

  /** The name that a rename here would change. */
  renamable(position: SourcePosition): SourceRange | undefined {
    const analysis = this.analysisFor(position.file);
    const name = analysis.nameAt(position);
    return name && analysis.isOwn(name) ? name : undefined;
  }

  /** The places at which to write the new name. Throws an InputError if any program that uses it would change. */
  rename(position: SourcePosition, wanted: string): SourceRange[] {
    // A file may have changed on the disk, without the editor saying so.
    this.forget();
    const analysis = this.analysisFor(position.file);
    const old = analysis.nameAt(position);
    if (!old || !analysis.isOwn(old)) throw new InputError('only a symbol or a macro of this source can be renamed');
    return planRename(this.workspace, analysis, old, wanted);
  }

  outline(file: string): OutlineEntry[] {
    const { names, definitions, macros, pass } = this.analysisFor(file);
    const kinds = kindsOfLines(pass.lines.filter((line) => line.file === file));
    const seen = new Set<string>();
    return names.flatMap(({ key, written: name, declares, ...range }): OutlineEntry[] => {
      const definition = definitions.get(key);
      const isMacro = declares === 'MACRO' && macros.has(key);
      const isDefinition =
        definition?.origin.line === range.line &&
        definition.origin.file === file &&
        !declares &&
        definition.kind !== 'predefined';
      if (range.file !== file || seen.has(key) || !(isMacro || isDefinition)) return [];
      seen.add(key);
      const kind = definition?.kind === 'label' ? (kinds.get(range.line) ?? 'code') : 'constant';
      return [{ ...range, name, kind: isMacro ? 'macro' : kind }];
    });
  }

  /** This analysis, and those of the sources beside it in which the name is the same one: by PUBLIC and EXTRN, or by a file that both include. */
  private sharing(analysis: Analysis, file: string, key: string): Analysis[] {
    const home = analysis.definitionOf(key)?.file;
    const { root } = analysis;
    if (!analysis.isShared(key) && (home === undefined || home === root)) return [analysis];
    const isSame = (other: Analysis): boolean =>
      analysis.isShared(key) ? other.isShared(key) : other.files.has(home ?? '');
    const others = this.relativesOf(file).filter((other) => other !== root);
    return [analysis, ...others.flatMap((other) => this.tryAnalysing(other) ?? []).filter(isSame)];
  }

  /** The other modules of its machine file, wherever they are, and then the sources beside it. */
  private relativesOf(file: string): string[] {
    const { workspace } = this;
    const linked = workspace.machineOf(file).linked?.filter((other) => kindByName(other) === 'source') ?? [];
    return [...new Set([...linked, ...workspace.sourcesBeside(file)])].filter((other) => other !== file);
  }

  /** A file that another includes is read as a part of that. */
  private analysisFor(file: string): Analysis {
    const stem = file.replace(/^.*[/\\]|\.[^.]*$/g, '').toUpperCase();
    const namesFile = (text: string): boolean => includeLines(text).some((line) => line.toUpperCase().includes(stem));
    const relatives = this.relativesOf(file);
    const direct = this.includerAmong(relatives, file, namesFile);
    if (direct) return direct;
    const alone = this.analyse(file, this.textOf(file));
    if (!alone.pass.diagnostics.some(({ kind }) => kind === 'undefined-symbol')) return alone;
    // The missing names may be those of a source in a folder beside its own, or of one that includes it through another file.
    return (
      this.includerAmong(this.workspace.sourcesAround?.(file) ?? [], file, namesFile) ??
      this.includerAmong(relatives.slice(0, MOST_INDIRECT), file, (text) => includeLines(text).length > 0) ??
      alone
    );
  }

  private includerAmong(sources: string[], file: string, isWanted: (text: string) => boolean): Analysis | undefined {
    for (const other of sources) {
      const analysis = this.tryAnalysing(other, isWanted);
      if (analysis?.files.has(file)) return analysis;
    }
    return undefined;
  }

  private tryAnalysing(file: string, isWanted: (text: string) => boolean = () => true): Analysis | undefined {
    try {
      const text = this.textOf(file);
      return isWanted(text) ? this.analyse(file, text) : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  private textOf(file: string): string {
    return decodeSource(this.workspace.read(file, undefined).source, file);
  }

  private analyse(file: string, text: string): Analysis {
    const { workspace, analyses } = this;
    const analysis =
      analyses.get(file) ??
      new Analysis(file, text, {
        ...workspace.machineOf(file).options,
        include: (name, from) => workspace.read(name, from),
      });
    analyses.set(file, analysis);
    return analysis;
  }
}

/** For each line, what the first bytes at or after it are. */
function kindsOfLines(lines: readonly AssembledLine[]): Map<number, 'code' | 'data'> {
  const kinds = new Map<number, 'code' | 'data'>();
  let next: 'code' | 'data' = 'code';
  for (const { kind, reserved, line } of lines.toReversed()) {
    if (kind === 'code') next = kind;
    else if (kind === 'data' || reserved !== undefined) next = 'data';
    kinds.set(line, next);
  }
  return kinds;
}
