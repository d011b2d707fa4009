// The linker and locator: from modules to an image, with what a debugger and a map need.

import { InputError } from '../../core/errors.js';
import type { FileWarning, FileWarningKind } from '../../core/file-warnings.js';
import { explainFileWarning } from '../../core/file-warnings.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH } from '../../core/text-format.js';
import { TPA } from '../../formats/images/com-file.js';
import type { Image } from '../../formats/images/image.js';
import { ImageBuilder, lowestAddress } from '../../formats/images/image.js';
import type { Content, Fixup, ObjectFile, ObjectModule, SegmentOffset } from '../../formats/objects/object-module.js';
import { SEGMENT_NAMES, SegmentId } from '../../formats/objects/object-module.js';
import { debugInfoOf } from '../../formats/symbols/debug-info.js';
import { jumpTo } from '../../hardware/chips/i8080/opcodes.js';
import type { AssembledLine } from '../asm/assembled-line.js';
import type { Assembly } from '../asm/assembler.js';
import { assembleModule, moduleNameOf } from '../asm/assembler.js';
import { RULES } from '../asm/dialects.js';
import type { AssembleOptions } from '../asm/passes.js';
import { locateCom, locateFirmware } from './entry-point.js';
import type { LocatedSegment, LocateOptions } from './layout.js';
import { JMP_LENGTH, Layout } from './layout.js';
import { faultsOfCom, faultsOnBoard, misplacedModules, nothingMoved, overlaps } from './layout-faults.js';
import { ModuleChoice, titleOf } from './module-choice.js';
import { asLinked } from './movable-code.js';

export interface LinkedProgram extends Assembly {
  /** The segments, and each stretch of absolute code as ABSOLUTE. */
  map: LocatedSegment[];
  /** The program as one absolute module, which is what a located file holds. */
  module: ObjectModule;
  /** The linker's warnings. */
  notes: string[];
  /** The same warnings, as data. */
  linkWarnings?: FileWarning[];
  /** @internal Each module's parts. */
  parts: { module: ObjectModule; name: string; address: number; size: number }[];
  /** @internal Whether any code refers to STACK. */
  usesStack: boolean;
}

/** @internal */
export function isLinked(program: Image | undefined): program is LinkedProgram {
  return program !== undefined && 'parts' in program;
}

const MOST_WARNINGS = 100;

/** Links assembled sources, objects and libraries, in their order. Throws an InputError if a name is unresolved. */
export function link(inputs: readonly (Assembly | ObjectFile)[], options: LocateOptions = {}): LinkedProgram {
  return new Linker(inputs, options).link();
}

/** Assembles 8080 source. Relocatable code is placed as `link` would, unless it needs other modules. Throws an AssemblyError that lists every error. */
export function assemble(source: string | Uint8Array, options: AssembleOptions = {}): Assembly {
  return placed(assembleModule(source, options));
}

export function placed(assembly: Assembly): Assembly {
  const { module, relocatable } = assembly;
  if (!relocatable || module?.externals.length !== 0) return assembly;
  try {
    return { ...link([assembly]), module, relocatable, unplaced: assembly };
  } catch (error) {
    // It may still fit at other addresses.
    if (error instanceof InputError) return assembly;
    throw error;
  }
}

class Linker {
  private readonly warnings: FileWarning[] = [];
  private readonly sources = new Map<ObjectModule, Assembly>();
  private readonly choice: ModuleChoice;
  private readonly layout: Layout;
  private readonly image = new ImageBuilder();

  constructor(
    inputs: readonly (Assembly | ObjectFile)[],
    private readonly options: LocateOptions,
  ) {
    const files = inputs.map((input): ObjectFile => {
      if ('modules' in input) return { ...input, modules: input.modules.map((module) => ({ ...module })) };
      const source = asLinked(input.unplaced ?? input, options, (warning) => this.warnings.push(warning));
      if (!source.module) throw new InputError('only what has been assembled can be linked');
      const module = { ...source.module };
      this.sources.set(module, source);
      return { modules: [module], isLibrary: false };
    });
    this.choice = new ModuleChoice(files, (kind, message) => this.warn(kind, message));
    this.layout = new Layout(this.choice.modules);
  }

  link(): LinkedProgram {
    const { layout, options } = this;
    const { modules } = this.choice;
    const [main, second] = modules.filter(({ start }) => start);
    if (second)
      this.warn(
        'duplicate-start',
        `both ${titleOf(main)} and ${titleOf(second)} give a start address; the first counts`,
      );
    const absolute = absoluteStretches(modules);
    const program = { layout, modules, main, absolute };
    const { start, jumpAt } = options.com
      ? locateCom(program, options, (warning) => this.warnings.push(warning))
      : locateFirmware(program, options);
    for (const module of modules) for (const content of module.contents) this.store(module, content);
    if (jumpAt !== undefined && start !== undefined) {
      for (const [n, byte] of jumpTo(start).entries()) this.image.set(jumpAt + n, byte);
      absolute.unshift({ name: 'ABSOLUTE', address: jumpAt, size: JMP_LENGTH, alignment: 'byte' });
    }
    if (options.com) this.fillFromTpa(start);
    const map = [...layout.segments, ...absolute].sort((a, b) => a.address - b.address);
    const image = this.image.build(start);
    const misplaced = misplacedModules(layout, modules, image, options);
    const faults = [
      ...(misplaced.length > 0 ? misplaced : nothingMoved(layout, image, options)),
      ...overlaps(map, this.usesStack),
      ...(options.com ? faultsOfCom(image) : faultsOnBoard(map, start, this.usesStack, options.ramEnd)),
    ];
    this.warnings.push(...faults.slice(0, MOST_WARNINGS));
    return this.finish(image, map, main ?? modules[0]);
  }

  /** A .COM file must begin at 0100H, even if its source begins there with DS. LOAD fills that space with zeros. */
  private fillFromTpa(start: number | undefined): void {
    const isReserved = ({ address, reserved, segment }: AssembledLine): boolean =>
      address === TPA && !segment && Boolean(reserved);
    if (![...this.sources.values()].some(({ lines }) => lines.some(isReserved))) return;
    const image = this.image.build();
    const room = image.segments.length > 0 ? lowestAddress(image) - TPA : 0;
    const jump = start !== undefined && start !== TPA && room >= JMP_LENGTH ? jumpTo(start) : [];
    for (let n = 0; n < room; n++) this.image.set(TPA + n, jump[n] ?? 0);
  }

  private get usesStack(): boolean {
    const isOfStack = ({ target }: Fixup): boolean => target === SegmentId.STACK;
    return this.choice.modules.some(({ contents }) => contents.some(({ fixups }) => fixups.some(isOfStack)));
  }

  private warn(kind: FileWarningKind, message: string, advice?: string): void {
    if (this.warnings.length < MOST_WARNINGS) this.warnings.push({ kind, place: {}, message, advice });
  }

  private store(module: ObjectModule, content: Content): void {
    const address = this.layout.addressOf(module, content);
    const bytes = Uint8Array.from(content.bytes);
    if (address + bytes.length > ADDRESS_SPACE) throw new InputError(`code of ${titleOf(module)} runs past FFFFH`);
    for (const fixup of content.fixups) {
      const at = fixup.offset - content.offset;
      if (fixup.exactly) {
        const value = fixup.exactly.formula((target) => this.addressOfTarget(module, target));
        bytes.set([value, value >> 8].slice(0, fixup.exactly.size), at);
        continue;
      }
      const { offset, base } = this.targetOf(module, fixup.target);
      const sum = offset + base + bytes[at] + (fixup.kind === 'word' ? bytes[at + 1] << 8 : 0);
      // LINK adds the high half of one address and LOCATE that of the other, and neither sees a carry from the low halves.
      bytes[at] = fixup.kind === 'high' ? bytes[at] + (offset >> 8) + (base >> 8) : sum;
      if (fixup.kind === 'word') bytes[at + 1] = sum >> 8;
      if (fixup.kind !== 'high') continue;
      const added = (offset & 0xff) + (base & 0xff);
      const keepsCarry = RULES[this.sources.get(module)?.dialect ?? 'intel'].linkerComputes;
      if (keepsCarry) bytes[at] += ((fixup.lowHalf ?? 0) + added) >> 8;
      else this.checkCarry(module, fixup, address + at, added);
    }
    for (let n = 0; n < bytes.length; n++) this.image.set(address + n, bytes[n]);
  }

  private addressOfTarget(module: ObjectModule, target: Fixup['target']): number {
    const { offset, base } = this.targetOf(module, target);
    return offset + base;
  }

  /** What a fix-up adds: an offset in a whole segment, and that segment's address. */
  private targetOf(module: ObjectModule, target: Fixup['target']): { offset: number; base: number } {
    const { layout, choice } = this;
    const definer = typeof target === 'string' ? choice.publics.get(target) : undefined;
    const part = layout.partOf(definer?.module ?? module, definer?.symbol.segment ?? Number(target));
    return { offset: part.offset + (definer?.symbol.offset ?? 0), base: layout.baseOf(part.segment) };
  }

  private checkCarry(module: ObjectModule, { lowHalf }: Fixup, address: number, added: number): void {
    const isLost = (lowHalf ?? 0) + added > 0xff;
    const isUnknown = lowHalf === undefined && added > 0;
    if (!isLost && !isUnknown) return;
    const outcome = isLost
      ? 'loses its carry from the low byte, and is too low'
      : 'may lose its carry from the low byte, which the object file does not hold';
    this.warn(
      isLost ? 'lost-carry' : 'possible-lost-carry',
      `the HIGH at ${addressH(address)}, in ${titleOf(module)}, ${outcome}`,
      'Load the whole address with LXI, or use CSEG PAGE or DSEG PAGE where it points',
    );
  }

  private finish(image: Image, map: LocatedSegment[], main: ObjectModule | undefined): LinkedProgram {
    const { layout, choice, warnings: linkWarnings } = this;
    const place = <T extends SegmentOffset>(module: ObjectModule, item: T): T => ({
      ...item,
      segment: SegmentId.ABSOLUTE,
      offset: layout.addressOf(module, item),
    });
    const module: ObjectModule = {
      name: main?.name ?? moduleNameOf(),
      segments: new Map(),
      contents: image.segments.map(({ address, bytes }) => ({
        segment: SegmentId.ABSOLUTE,
        offset: address,
        bytes,
        fixups: [],
      })),
      publics: [...choice.publics].map(([name, definer]) => ({ ...place(definer.module, definer.symbol), name })),
      externals: [],
      debug: choice.modules.flatMap((one) =>
        one.debug.map(({ name, locals, statements }) => ({
          name,
          locals: locals.map((local) => place(one, local)),
          statements: statements.map((statement) => place(one, statement)),
        })),
      ),
      start: image.start === undefined ? undefined : { segment: SegmentId.ABSOLUTE, offset: image.start },
    };
    const { symbols, labels, statements } = debugInfoOf(module);
    const sources = [...this.sources];
    for (const [, source] of sources)
      for (const name of source.symbols.keys()) if (!source.labels.has(name)) labels.delete(name);
    for (const [, source] of sources) for (const name of source.labels.keys()) labels.set(name, symbols.get(name) ?? 0);
    const parts = choice.modules.flatMap((one) =>
      [SegmentId.CODE, SegmentId.DATA].map((segment) => ({
        module: one,
        name: SEGMENT_NAMES[segment],
        address: layout.addressOf(one, { segment, offset: 0 }),
        size: one.segments.get(segment)?.size ?? 0,
      })),
    );
    return {
      ...image,
      dialect: sources[0]?.[1].dialect ?? 'intel',
      symbols,
      labels,
      lines: sources.flatMap(([one, { lines }]) => lines.map((line) => this.placeLine(one, line))),
      warnings: sources.flatMap(([, { warnings }]) => warnings),
      statements,
      module,
      map,
      parts,
      usesStack: this.usesStack,
      notes: linkWarnings.map((warning) => explainFileWarning(warning)),
      linkWarnings,
    };
  }

  private placeLine(module: ObjectModule, { segment = SegmentId.ABSOLUTE, ...line }: AssembledLine): AssembledLine {
    const address = this.layout.addressOf(module, { segment, offset: line.address });
    return { ...line, address, bytes: line.bytes.map((byte, n) => this.image.get(address + n) ?? byte) };
  }
}

/** Each module's absolute code, in order of address. A module may patch its own. */
function absoluteStretches(modules: readonly ObjectModule[]): LocatedSegment[] {
  const stretches = modules.flatMap(({ contents }) => {
    const own: LocatedSegment[] = [];
    for (const { offset, bytes } of contents
      .filter(({ segment }) => segment === SegmentId.ABSOLUTE)
      .sort((a, b) => a.offset - b.offset)) {
      const last = own.at(-1);
      if (last && offset <= last.address + last.size)
        last.size = Math.max(last.size, offset + bytes.length - last.address);
      else own.push({ name: 'ABSOLUTE', address: offset, size: bytes.length, alignment: 'byte' });
    }
    return own;
  });
  return stretches.sort((a, b) => a.address - b.address);
}
