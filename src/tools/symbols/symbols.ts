// Symbols and source lines of the running program.

import { InputError } from '../../core/errors.js';
import { addressH, quote } from '../../core/text-format.js';
import { clip, ERASED } from '../../formats/images/image.js';
import type { DebugInfo, StatementAddress } from '../../formats/symbols/debug-info.js';
import type { Note } from '../../formats/symbols/notes.js';
import { commentsIn, labelsIn } from '../../formats/symbols/notes.js';
import { linesOfStatements } from '../../formats/symbols/plm-listing.js';
import { planBoard } from '../../hardware/board/board-plan.js';
import { joinRom } from '../../hardware/board/rom-sockets.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import { monitorExtent } from '../../hardware/roms/known-roms.js';
import { MONITOR_NAMES } from '../../hardware/roms/monitor-addresses.js';
import { isFirmware, type RigConfig, withFirmware } from '../../machine/config/machine-config.js';
import { isAssembly } from '../../machine/config/program-files.js';
import type { AssembledLine } from '../../toolchain/asm/assembled-line.js';
import type { Assembly } from '../../toolchain/asm/assembler.js';
import { canonical } from '../../toolchain/asm/syntax.js';
import { type Decoded, instructionFields, isPortAccess } from '../../toolchain/disasm/instruction-text.js';
import { PORT_NAMES } from '../../toolchain/disasm/known-names.js';
import { instructionsOfLines } from './compiled-lines.js';

export interface SourcePlace {
  file: string | undefined;
  line: number;
}

/** Beyond this, an address has nothing to do with the label below it. */
const REACH = 0x200;

/** Sets a key, and returns a function that puts back what it had. */
function replace<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): () => void {
  const old = map.get(key);
  map.set(key, value);
  return (): void => {
    if (old === undefined) map.delete(key);
    else map.set(key, old);
  };
}

/** Names and source lines for addresses, from our assembler and from symbol files. */
export class Symbols {
  /** @internal Every statement that made an instruction. */
  readonly code: Map<number, AssembledLine> = new Map();
  /** @internal Every DB, DW and DS. */
  readonly data: AssembledLine[] = [];
  /** @internal Every statement, in the order of the sources. */
  lines: readonly AssembledLine[] = [];
  /** @internal The user's, by address. */
  readonly comments: Map<number, string> = new Map();
  private readonly values = new Map<string, number>();
  private readonly labels = new Map<number, string>();
  /** What the source calls each port: at an instruction, and anywhere. */
  private readonly portNamesAt = new Map<number, string>();
  private readonly portNames = new Map<number, string>();
  private readonly constants = new Map<number, string>();
  private readonly noted: (() => void)[] = [];
  private statements: readonly StatementAddress[] = [];
  private byteAt: (address: number) => number = () => 0;

  /** @internal Those of the machine's program and firmware, where they came from source. */
  static of(config: RigConfig): Symbols {
    const symbols = new Symbols();
    const { rom, program, cards = [] } = config;
    const images = [
      isFirmware(program) ? undefined : rom?.image,
      program,
      ...cards.map((card) => ('image' in card ? card.image : undefined)),
    ];
    for (const image of images) if (isAssembly(image)) symbols.addAssembly(image);
    const plan = planBoard(withFirmware(config));
    const firmware = plan.onboardMemory === 'off' ? new Uint8Array() : joinRom(plan.rom, plan.romPart);
    const inImages = (address: number): number | undefined =>
      images
        .filter((image) => image !== undefined && 'segments' in image)
        .map((image) => clip(image, address, address + 1).segments[0]?.bytes[0])
        .findLast((byte) => byte !== undefined);
    symbols.byteAt = (address): number => inImages(address) ?? firmware[address] ?? ERASED;
    if (monitorExtent(firmware) > 0) {
      for (const [value, name] of MONITOR_NAMES) if (!symbols.values.has(name)) symbols.values.set(name, value);
      for (const [value, name] of MONITOR_NAMES) if (!symbols.constants.has(value)) symbols.constants.set(value, name);
    }
    return symbols;
  }

  addAssembly(assembly: Assembly): void {
    this.addDebugInfo({ symbols: assembly.symbols, labels: assembly.labels, statements: assembly.statements });
    this.lines = [...this.lines, ...assembly.lines];
    for (const line of assembly.lines) this.notePortName(line, assembly);
    for (const line of assembly.lines) if (line.kind === 'code') this.code.set(line.address, line);
    for (const line of assembly.lines) if (line.kind === 'data' || line.reserved) this.data.push(line);
  }

  /** @internal A PL/M listing must come after the statements that it is for. */
  addDebugInfo({ symbols = new Map(), labels = new Map(), statements = [], lines = [], listing }: DebugInfo): void {
    for (const [name, value] of symbols) {
      this.values.set(name, value);
      if (value > 0xff && !this.constants.has(value)) this.constants.set(value, name);
    }
    this.add(labels);
    this.statements = [...this.statements, ...statements];
    const compiled = listing ? linesOfStatements(listing, this.statements) : lines;
    if (listing && compiled.length === 0)
      throw new InputError(
        `the program has no statement numbers for the module ${quote(listing.module)}; compile with DEBUG, and give the located file first`,
        { file: listing.rows[0].file },
      );
    const starts = [...this.statements, ...compiled].map(({ address }) => address);
    for (const line of instructionsOfLines(compiled, starts, this.byteAt))
      if (!this.code.get(line.address) || this.code.get(line.address)?.compiled) this.code.set(line.address, line);
  }

  /** @internal A label here takes the place of any other at its address. */
  addNotes(notes: readonly Note[]): void {
    for (const [name, address] of labelsIn(notes))
      this.noted.push(replace(this.labels, address, name), replace(this.values, name, address));
    for (const [address, comment] of commentsIn(notes)) this.comments.set(address, comment);
  }

  /** @internal Takes away what `addNotes` added, so that the notes can be read anew. */
  dropNotes(): void {
    for (const undo of this.noted.splice(0).reverse()) undo();
    this.comments.clear();
  }

  add(labels: ReadonlyMap<string, number>): void {
    for (const [name, value] of labels) {
      this.values.set(name.toUpperCase(), value);
      if (!this.labels.has(value)) this.labels.set(value, name.toUpperCase());
    }
  }

  lookUp(name: string): number | undefined {
    return this.values.get(name.toUpperCase());
  }

  /** @internal The name that an EQU gives an address. */
  constantAt(address: number): string | undefined {
    return this.constants.get(address);
  }

  /** @internal The ORG that gives this address, if one does. */
  originAt(address: number): AssembledLine | undefined {
    return this.lines.find(({ origin }) => origin === address);
  }

  labelAt(address: number): string | undefined {
    return this.labels.get(address);
  }

  /** @internal The nearest label at or below an address. */
  enclosing(address: number): { name: string; address: number } | undefined {
    const reach = this.code.has(address) ? address : Math.min(address, REACH);
    for (let at = address; at >= address - reach; at--) {
      const name = this.labels.get(at);
      if (name !== undefined) return { name, address: at };
    }
    return undefined;
  }

  /** `3D08H NEXT+2`. */
  describe(address: number): string {
    const label = this.enclosing(address);
    if (!label) return addressH(address);
    const offset = address - label.address;
    return `${addressH(address)} ${label.name}${offset === 0 ? '' : `+${offset}`}`;
  }

  placeOf(address: number): SourcePlace | undefined {
    const line = this.code.get(address);
    return line && { file: line.file, line: line.line };
  }

  /** @internal Whether this is the first instruction of a source line. A macro's call makes many. */
  startsLine(address: number): boolean {
    const entry = this.code.get(address);
    const before = this.instructionBefore(address);
    return entry !== undefined && (before?.line !== entry.line || before.file !== entry.file);
  }

  /** @internal The first instruction of the first line with code, at or after `line`. A file that is included twice has two. */
  addressesOf(
    isFile: (file: string | undefined) => boolean,
    line: number,
  ): { line: number; addresses: number[] } | undefined {
    const starts = [...this.code.values()].flatMap((entry) => {
      // A line of a macro's body has its code in each expansion. One that calls another macro starts only once.
      const before = this.instructionBefore(entry.address)?.written ?? [];
      const inMacros = (entry.written ?? []).filter((place, depth) => depth === 0 || !before.slice(1).includes(place));
      const places = this.startsLine(entry.address) ? [entry, ...(entry.written ?? [])] : inMacros;
      return places
        .filter((place) => place.line >= line && isFile(place.file))
        .map((place) => ({ line: place.line, address: entry.address }));
    });
    if (starts.length === 0) return undefined;
    const first = starts.reduce((least, start) => Math.min(least, start.line), Number.POSITIVE_INFINITY);
    const addresses = starts.filter((start) => start.line === first).map(({ address }) => address);
    return { line: first, addresses: [...new Set(addresses)] };
  }

  private notePortName({ kind, bytes, text, address }: AssembledLine, { symbols }: Assembly): void {
    if (kind !== 'code' || !isPortAccess(OPCODES[bytes[0]])) return;
    const name = canonical(/\b(?:IN|OUT)\s+([\w?@$.]+)\s*(?:;|$)/i.exec(text)?.[1] ?? '');
    if (symbols.get(name) !== bytes[1]) return;
    this.portNamesAt.set(address, name);
    if (!this.portNames.has(bytes[1])) this.portNames.set(bytes[1], name);
  }

  private portName({ address, data: port }: Decoded): string | undefined {
    const own = this.code.get(address)?.bytes[1] === port ? this.portNamesAt.get(address) : undefined;
    return own ?? this.portNames.get(port) ?? PORT_NAMES.get(port);
  }

  private instructionBefore(address: number): AssembledLine | undefined {
    return [1, 2, 3].map((back) => this.code.get(address - back)).find(Boolean);
  }

  /** @internal */
  instructionText(instruction: Decoded): string {
    const { opcode, data } = instruction;
    const isAddress = opcode.length === 3 && (opcode.mnemonic !== 'LXI' || data > 0xff);
    let name = isPortAccess(opcode) ? this.portName(instruction) : undefined;
    if (isAddress) name = this.labels.get(data) ?? this.constants.get(data);
    const [mnemonic, operands] = instructionFields(instruction, name);
    const comment = this.comments.get(instruction.address);
    return (
      `${`${mnemonic}${opcode.documented ? '' : '*'}`.padEnd(5)}${operands}`.trimEnd() +
      (comment ? `  ; ${comment}` : '')
    );
  }
}
