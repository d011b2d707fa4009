// Renames a symbol or a macro in every program that uses it, and checks that each still assembles to the same bytes.

import { InputError } from '../../core/errors.js';
import { quote } from '../../core/text-format.js';
import { kindByName } from '../../formats/file-kind.js';
import { readObjectFile } from '../../formats/objects/object-reader.js';
import { looksLikeObjectFile } from '../../formats/objects/object-records.js';
import { isReservedDirective } from '../asm/directives/directives.js';
import { isOperator, isReserved } from '../asm/expression.js';
import { canonical, MNEMONICS, matchAt, NAME } from '../asm/syntax.js';
import { Analysis } from './analysis.js';
import type { Occurrence, SourceRange } from './names.js';
import { placeKey } from './names.js';
import { checkRename } from './rename-check.js';
import type { Workspace } from './workspace.js';

const folderOf = (file: string): string => file.replace(/[^/\\]*$/, '');
const stemOf = (file: string): string => file.replace(/^.*[/\\]|\.[^./\\]*$/g, '').toUpperCase();

/** Gives the places at which to write `wanted`. Throws an InputError, with the reason, if that would not be safe. */
export function planRename(workspace: Workspace, home: Analysis, old: Occurrence, wanted: string): SourceRange[] {
  checkName(wanted);
  return new Rename(workspace, home, old).plan(wanted);
}

function checkName(wanted: string): void {
  const name = canonical(wanted);
  if (matchAt(NAME, wanted, 0) !== wanted) throw new InputError(`${quote(wanted)} is not a name`);
  if (isReserved(name) || isOperator(name) || MNEMONICS.has(name) || isReservedDirective(name))
    throw new InputError(`${name} is a word of the assembler's`);
}

class Rename {
  private readonly files: string[];
  /** Each source of the project, as a program or a module of its own. */
  private readonly programs: Analysis[];
  private readonly edits = new Map<string, Occurrence>();
  /** For each program that changes: the keys of what is renamed in it. */
  private readonly renamed = new Map<Analysis, Set<string>>();

  constructor(
    private readonly workspace: Workspace,
    home: Analysis,
    private readonly old: Occurrence,
  ) {
    this.files = workspace.projectFiles?.(old.file) ?? workspace.sourcesBeside(old.file);
    const sources = this.files.filter((file) => kindByName(file) === 'source' && file !== home.root);
    this.programs = [home, ...sources.flatMap((file) => Analysis.ofFile(workspace, file, old.name) ?? [])];
    this.spread(home, old.key);
  }

  plan(wanted: string): SourceRange[] {
    const name = canonical(wanted);
    const edits = [...this.edits.values()];
    for (const [program, keys] of this.renamed) {
      if (program.names.some((other) => other.name === name && !keys.has(other.key)))
        throw new InputError(`${name} is in use already`, { file: program.root });
    }
    this.refuseUnreadUsers(edits);
    if ([...this.renamed.keys()].some((program) => program.isShared(this.old.name))) this.refuseBrokenLinks(name);
    checkRename(this.workspace, [...this.renamed.keys()], edits, this.old.name, wanted);
    return edits;
  }

  /** A place that changes for one program changes for every program that includes it, and so does its name there. */
  private spread(program: Analysis, key: string): void {
    const keys = this.renamed.get(program) ?? new Set();
    if (keys.has(key)) return;
    this.renamed.set(program, keys.add(key));
    for (const name of program.names) if (name.key === key) this.edits.set(placeKey(name), name);
    for (const other of this.programs) {
      if (!other.names.some((name) => name.name === this.old.name)) continue;
      for (const name of other.names) if (this.edits.has(placeKey(name))) this.spread(other, name.key);
    }
    if (!program.isShared(key)) return;
    if (!program.publics.has(key)) for (const definer of this.definersFor(program)) this.spread(definer, key);
    else
      for (const user of this.programs)
        if (user.isExternal(key) && this.definersFor(user).includes(program)) this.spread(user, key);
  }

  /** The modules that an EXTRN of the old name may be linked with: those of its machine file, or its folder, or any. */
  private definersFor(user: Analysis): Analysis[] {
    const all = this.programs.filter(({ publics }) => publics.has(this.old.name));
    const linked = this.linkedWith(user);
    if (linked) return all.filter(({ root }) => linked.includes(root));
    const near = all.filter(({ root }) => folderOf(root) === folderOf(user.root));
    return near.length > 0 ? near : all;
  }

  private linkedWith({ root }: Analysis): readonly string[] | undefined {
    const { linked } = this.workspace.machineOf(root);
    return linked?.includes(root) ? linked : undefined;
  }

  /** A source whose INCLUDE cannot be followed may still be built with that file, from a folder that is not known here. */
  private refuseUnreadUsers(edits: readonly Occurrence[]): void {
    const edited = new Set(edits.map(({ file }) => stemOf(file)));
    for (const program of this.programs) {
      if (!program.names.some(({ name }) => name === this.old.name)) continue;
      const missing = [...program.missingIncludes].find(
        (name) => this.renamed.has(program) || edited.has(stemOf(name)),
      );
      if (missing !== undefined)
        throw new InputError(
          `it includes ${missing}, which cannot be found, so the rename cannot be checked. Name that file's folder under includeFolders in machine.yaml`,
          { file: program.root },
        );
    }
  }

  private refuseBrokenLinks(name: string): void {
    const { name: old } = this.old;
    const changed = [...this.renamed.keys()];
    const orphan = changed.find((program) => program.isExternal(old) && this.definersFor(program).length === 0);
    if (orphan) throw new InputError(`${old} is external, and no source here defines it`, { file: orphan.root });
    const folders = new Set(changed.map(({ root }) => folderOf(root)));
    const sourceStems = new Set(this.files.filter((file) => kindByName(file) === 'source').map(stemOf));
    for (const { root } of changed) sourceStems.add(stemOf(root));
    const linked = changed.flatMap((program) => this.linkedWith(program) ?? []);
    for (const file of new Set([...linked, ...this.files.filter((other) => folders.has(folderOf(other)))])) {
      // An object with a source's name is made from it again.
      const isSource = kindByName(file) === 'source';
      if (isSource && name !== old && Analysis.ofFile(this.workspace, file, name)?.isShared(name))
        throw new InputError(`${name} is in use already, between modules`, { file });
      const shared = isSource || sourceStems.has(stemOf(file)) ? [] : this.sharedNamesOfObject(file);
      const clash = [old, name].find((one) => shared.includes(one));
      if (clash) throw new InputError(`this object file has ${clash} too, and cannot be changed`, { file });
    }
  }

  private sharedNamesOfObject(file: string): string[] {
    try {
      const { source } = this.workspace.read(file, undefined);
      if (typeof source === 'string' || !looksLikeObjectFile(source)) return [];
      const { modules } = readObjectFile(source, file);
      return modules.flatMap(({ externals, publics }) => [...externals, ...publics.map(({ name }) => name)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [];
    }
  }
}
