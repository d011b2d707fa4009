// Writes source from an image.

import { hex } from '../../core/text-format.js';
import { type Image, lowestAddress } from '../../formats/images/image.js';
import type { Note } from '../../formats/symbols/notes.js';
import { commentsIn, dataLength, labelsIn } from '../../formats/symbols/notes.js';
import { targetOf } from '../../hardware/chips/i8080/opcodes.js';
import { MONITOR_NAMES } from '../../hardware/roms/monitor-addresses.js';
import { directiveOf } from '../asm/directives/directives.js';
import { isOperator, isReserved } from '../asm/expression.js';
import { canonical, MNEMONICS } from '../asm/syntax.js';
import type { CodeMap } from './code-map.js';
import { findCode } from './code-search.js';
import { isText } from './image-bytes.js';
import { type Decoded, instructionFields, isPortAccess, sourceNumber } from './instruction-text.js';
import { PORT_NAMES } from './known-names.js';
import { portComments } from './port-comments.js';

export interface DisassembleOptions {
  /** Where else control may begin, besides the start address and the restart vectors. */
  entries?: readonly number[];
  /** Names to use in place of made-up labels. */
  symbols?: ReadonlyMap<string, number>;
  /** Whether the image is a monitor, and so has the monitor's entry points itself. */
  isMonitor?: boolean;
  /** Addresses of instructions that have been seen to run. */
  executed?: Iterable<number>;
  /** Addresses that a run has read as data. Reads that look like a checksum's are ignored. */
  read?: Iterable<number>;
  /** The user's labels, comments and data, which override every guess. */
  notes?: readonly Note[];
}

const BYTES_IN_LINE = 8;
const TEXT_IN_LINE = 40;
/** A backslash is written as a number, since dialects differ in what it means in a string. */
const BACKSLASH = 0x5c;
const CALLERS_IN_LINE = 12;
const SHORTEST_FILL = 16;
const COMMENT_COLUMN = 40;

/** Source that assembles to exactly the bytes of `image`. */
export function disassemble(image: Image, options: DisassembleOptions = {}): string {
  return new Disassembler(image, options).write();
}

class Disassembler {
  private readonly map: CodeMap;
  private readonly labels = new Map<number, string>();
  private readonly equates = new Map<string, string>();
  private readonly given = new Map<number, string>();
  private readonly taken = new Set<string>();
  private readonly portComments: ReadonlyMap<number, string>;
  private readonly comments: ReadonlyMap<number, string>;
  /** How data is to be shown, where that is known. A word is marked at its first byte. */
  private readonly forms = new Map<number, NonNullable<Note['data']>>();
  private readonly callers = new Map<number, number[]>();
  private readonly outside = new Map<string, string>();

  constructor(
    private readonly image: Image,
    { entries = [], symbols = new Map(), isMonitor = false, executed, read, notes = [] }: DisassembleOptions,
  ) {
    const data = notes.flatMap((note) =>
      note.data ? [{ address: note.at, length: dataLength(note), form: note.data }] : [],
    );
    const known = [
      ...entries,
      ...notes.filter(({ code }) => code).map(({ at }) => at),
      ...(isMonitor ? MONITOR_NAMES.keys() : []),
    ];
    const map = findCode(image, { entries: known, executed, read, data });
    this.map = map;
    this.portComments = portComments(map);
    this.comments = commentsIn(notes);
    for (const address of map.pointers) this.forms.set(address, 'words');
    for (const { address, length, form } of data)
      for (let n = 0; n < length; n++)
        this.forms.set(address + n, form === 'words' && (n % 2 === 1 || n === length - 1) ? 'bytes' : form);
    for (const [name, value] of [...labelsIn(notes), ...symbols])
      if (!this.given.has(value)) this.given.set(value, canonical(name));
    // Firmware of its own has no monitor to call.
    if (isMonitor || lowestAddress(image) > 0)
      for (const [value, name] of MONITOR_NAMES)
        if (!this.given.has(value) && (isMonitor || !map.has(value))) this.given.set(value, name);
    for (const address of this.given.keys()) this.label(address, 'L');
    for (const entry of map.entries) this.label(entry, 'L', this.entryName(entry));
    const referring = [...map.instructions.values()].filter((instruction) => this.isAddress(instruction));
    for (const { opcode, data } of referring) if (opcode.flow === 'call') this.label(data, 'SUB');
    for (const { data } of referring) this.label(data, this.prefixFor(data));
    for (const [address, form] of this.forms)
      if (form === 'words') this.label(map.wordAt(address), this.prefixFor(map.wordAt(address)));
    for (const { address, opcode, data } of map.instructions.values()) {
      if (opcode.flow !== 'call') continue;
      const routine = targetOf(opcode, data);
      if (!this.callers.has(routine)) this.callers.set(routine, []);
      this.callers.get(routine)?.push(address);
    }
  }

  write(): string {
    const { image, map } = this;
    const body: string[] = [];
    for (const { address: first, bytes } of image.segments) {
      body.push('', `\tORG\t${sourceNumber(first, 4)}`);
      const end = first + bytes.length;
      for (let address = first; address < end; ) {
        const label = this.labels.get(address);
        if (label && (map.entries.has(address) || !/^L[\dA-F]{4}$/.test(label)) && address !== first) body.push('');
        const instruction = map.instructions.get(address);
        body.push(...this.heading(address, instruction?.opcode.length ?? 1));
        address += instruction ? this.writeInstruction(body, instruction) : this.writeData(body, address, end);
      }
    }
    const start = image.start === undefined ? '' : `\t${this.nameOf(image.start) ?? sourceNumber(image.start, 4)}`;
    const equates = [...this.equates].sort().map(([name, value]) => `${name}\tEQU\t${value}`);
    return `${[...equates, ...body, '', `\tEND${start}`].join('\n').replace(/^\n/, '')}\n`;
  }

  /** The user's comments on these bytes, and who calls them. */
  private heading(address: number, length: number): string[] {
    const comments = Array.from({ length }, (_, n) => this.comments.get(address + n) ?? []).flat();
    const callers = (this.callers.get(address) ?? []).toSorted((a, b) => a - b).map((caller) => hex(caller, 4));
    for (let n = 0; n < callers.length; n += CALLERS_IN_LINE)
      comments.push(`${n === 0 ? 'called from' : '           '} ${callers.slice(n, n + CALLERS_IN_LINE).join(' ')}`);
    return comments.map((comment) => `; ${comment}`);
  }

  private entryName(entry: number): string | undefined {
    if (entry === 0) return 'RESET';
    if (entry <= 0x38 && entry % 8 === 0 && !this.isInTable(entry)) return `RST${entry / 8}`;
    return entry === (this.image.start ?? lowestAddress(this.image)) ? 'START' : undefined;
  }

  /** A routine that a table names may lie at a restart vector by chance. */
  private isInTable(entry: number): boolean {
    return [...this.map.pointers].some((pointer) => this.map.wordAt(pointer) === entry);
  }

  private prefixFor(address: number): string {
    const { map } = this;
    if (map.instructions.has(map.startOf(address))) return 'L';
    return map.textAt(address, 4) || map.textAt(address + 2, 4) ? 'TEXT' : 'DATA';
  }

  private operandName(instruction: Decoded): string | undefined {
    const { opcode, data } = instruction;
    if (isPortAccess(opcode)) return this.equate(PORT_NAMES.get(data), sourceNumber(data, 2));
    return this.isAddress(instruction) ? this.nameOf(data) : undefined;
  }

  /** LXI may load a count as well as an address. A small value, or one inside an instruction, is taken for a count. */
  private isAddress({ address, opcode, data }: Decoded): boolean {
    if (opcode.length !== 3) return false;
    if (this.map.tableLoads.has(address)) return true;
    return opcode.mnemonic !== 'LXI' || (data > 0x40 && opcode.fixed[0] !== 'SP' && this.map.startOf(data) === data);
  }

  private claim(wanted: string): string {
    const clashes = (name: string): boolean =>
      this.taken.has(name) ||
      isReserved(name) ||
      isOperator(name) ||
      MNEMONICS.has(name) ||
      directiveOf(name, 'intel') !== undefined;
    let name = /^[A-Z_?@][\w?@]{0,63}$/.test(wanted) ? wanted : 'SYMBOL';
    for (let n = 2, stem = name; clashes(name); n++) name = `${stem}@${n}`;
    this.taken.add(name);
    return name;
  }

  private label(target: number, prefix: string, special?: string): void {
    const address = this.map.startOf(target);
    if (!this.map.has(address) || this.labels.has(address)) return;
    this.labels.set(address, this.claim(this.given.get(address) ?? special ?? prefix + hex(address, 4)));
  }

  private equate(wanted: string | undefined, value: string): string | undefined {
    if (wanted === undefined) return undefined;
    const name = this.outside.get(`${wanted} ${value}`) ?? this.claim(wanted);
    this.outside.set(`${wanted} ${value}`, name);
    this.equates.set(name, value);
    return name;
  }

  private nameOf(address: number): string | undefined {
    if (!this.map.has(address)) return this.equate(this.given.get(address), sourceNumber(address, 4));
    const start = this.map.startOf(address);
    const label = this.labels.get(start);
    return label && (start === address ? label : `${label}+${address - start}`);
  }

  private line(address: number, [operation, operands]: [string, string], note = ''): string {
    const label = this.labels.get(address);
    const statement = `${operation}\t${operands}`.trimEnd();
    const width = 8 + (operands === '' ? operation.length : 8 + operands.length);
    const comment = `${'\t'.repeat(Math.max(1, Math.ceil((COMMENT_COLUMN - width) / 8)))}; ${hex(address, 4)}${note}`;
    return `${label === undefined ? '' : `${label}:${label.length > 6 ? '\n' : ''}`}\t${statement}${comment}`;
  }

  private writeInstruction(body: string[], instruction: Decoded): number {
    const { address, opcode, data } = instruction;
    const name = this.operandName(instruction);
    const isCharacter = /^(MVI|CPI|SUI)$/.test(opcode.mnemonic) && isText(data);
    const comment = isCharacter ? `'${String.fromCharCode(data)}'` : this.portComments.get(address);
    body.push(this.line(address, instructionFields(instruction, name), comment ? `  ${comment}` : ''));
    return opcode.length;
  }

  /** Writes one line of fill, text or bytes, and returns how many bytes that took. */
  private writeData(body: string[], address: number, end: number): number {
    const { map, forms } = this;
    const isBreak = (at: number): boolean =>
      at >= end || this.labels.has(at) || map.instructions.has(at) || this.comments.has(at);
    if (forms.get(address) === 'words' && !isBreak(address + 1)) {
      const word = map.wordAt(address);
      body.push(this.line(address, ['DW', this.nameOf(word) ?? sourceNumber(word, 4)]));
      return 2;
    }
    const plainFor = (from: number, most: number, test: (at: number) => boolean): number => {
      let at = from + 1;
      while (
        at < from + most &&
        !isBreak(at) &&
        forms.get(at) !== 'words' &&
        forms.get(at) === forms.get(from) &&
        test(at)
      )
        at++;
      return at - from;
    };
    const fillAt = (from: number, most: number): number =>
      plainFor(from, most, (at) => map.byteAt(at) === map.byteAt(from));
    const textAt = (from: number): number => {
      const isPlain = (at: number): boolean => isText(map.byteAt(at)) && map.byteAt(at) !== BACKSLASH;
      const length = isPlain(from) && forms.get(from) !== 'bytes' ? plainFor(from, TEXT_IN_LINE, isPlain) : 0;
      return forms.get(from) === 'text' ? length : map.textAt(from, length);
    };
    const values = (length: number): number[] => Array.from({ length }, (_, i) => map.byteAt(address + i));
    const fill = fillAt(address, 0xffff);
    if (fill >= SHORTEST_FILL) {
      body.push(this.line(address, ['REPT', String(fill)]), `\tDB\t${sourceNumber(map.byteAt(address), 2)}`, '\tENDM');
      return fill;
    }
    const text = textAt(address);
    const length =
      text || plainFor(address, BYTES_IN_LINE, (at) => textAt(at) === 0 && fillAt(at, SHORTEST_FILL) < SHORTEST_FILL);
    const operands = text
      ? `'${String.fromCharCode(...values(text)).replaceAll("'", "''")}'`
      : values(length)
          .map((byte) => sourceNumber(byte, 2))
          .join(',');
    body.push(this.line(address, ['DB', operands]));
    return length;
  }
}
