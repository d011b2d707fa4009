// Symbols and source lines of the running program.
import type { AssembledLine } from '../asm/assembled-line.js';
import type { Assembly } from '../asm/assembler.js';
import { isFirmware } from '../config/machine-config.js';
import { isAssembly } from '../config/program-files.js';
import { addressH } from '../core/text-format.js';
import { type Decoded, instructionFields, isPortAccess } from '../disasm/instruction-text.js';
import { MONITOR_NAMES, PORT_NAMES } from '../disasm/known-names.js';
import type { Machine } from '../machine/machine.js';

export interface SourcePlace {
  file: string | undefined;
  line: number;
}

/** Beyond this, an address has nothing to do with the label below it. */
const REACH = 0x200;

/** Names and source lines for addresses, from our assembler and from symbol files. */
export class Symbols {
  /** @internal Every statement that made an instruction. */
  readonly code: Map<number, AssembledLine> = new Map();
  private readonly values = new Map<string, number>();
  private readonly labels = new Map<number, string>();
  private readonly constants = new Map<number, string>();

  /** @internal Those of the machine's program and firmware, where they came from source. */
  static of(machine: Machine): Symbols {
    const symbols = new Symbols();
    const { rom, program, cards = [] } = machine.config;
    const images = [
      isFirmware(program) ? undefined : rom?.image,
      program,
      ...cards.map((card) => ('image' in card ? card.image : undefined)),
    ];
    for (const image of images) if (isAssembly(image)) symbols.addAssembly(image);
    if (machine.internals.board.isMonitor(0)) {
      for (const [value, name] of MONITOR_NAMES) if (!symbols.values.has(name)) symbols.values.set(name, value);
      for (const [value, name] of MONITOR_NAMES) if (!symbols.constants.has(value)) symbols.constants.set(value, name);
    }
    return symbols;
  }

  addAssembly(assembly: Assembly): void {
    for (const [name, value] of assembly.symbols) {
      this.values.set(name, value);
      if (value > 0xff && !this.constants.has(value)) this.constants.set(value, name);
    }
    this.add(assembly.labels);
    for (const line of assembly.lines) if (line.kind === 'code') this.code.set(line.address, line);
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
    const before = [1, 2, 3].map((back) => this.code.get(address - back)).find(Boolean);
    return entry !== undefined && (before?.line !== entry.line || before.file !== entry.file);
  }

  /** @internal The first instruction of the first line with code, at or after `line`. A file that is included twice has two. */
  addressesOf(
    isFile: (file: string | undefined) => boolean,
    line: number,
  ): { line: number; addresses: number[] } | undefined {
    const candidates = [...this.code.values()].filter((entry) => entry.line >= line && isFile(entry.file));
    const first = candidates.reduce((least, entry) => Math.min(least, entry.line), Number.POSITIVE_INFINITY);
    const starts = candidates.filter((entry) => entry.line === first && this.startsLine(entry.address));
    return starts.length > 0 ? { line: first, addresses: starts.map(({ address }) => address) } : undefined;
  }

  /** @internal */
  instructionText(instruction: Decoded): string {
    const { opcode, data } = instruction;
    const isAddress = opcode.length === 3 && (opcode.mnemonic !== 'LXI' || data > 0xff);
    let name = isPortAccess(opcode) ? PORT_NAMES.get(data) : undefined;
    if (isAddress) name = this.labels.get(data) ?? this.constants.get(data);
    const [mnemonic, operands] = instructionFields(instruction, name);
    return `${`${mnemonic}${opcode.documented ? '' : '*'}`.padEnd(5)}${operands}`.trimEnd();
  }
}
