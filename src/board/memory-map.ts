import type { Circuit } from '../core/circuit.js';
import { InputError } from '../core/errors.js';
import { ADDRESS_SPACE, Memory, SPECIAL } from '../core/memory.js';
import { addressH } from '../core/notation.js';
import { ERASED, type Image } from '../formats/image.js';
import type { BoardPlan } from './plan.js';
import { joinRom, ROM_PARTS, ROM_SOCKETS, type RomSocket, romSize, socketAddress } from './rom.js';

export const RAM_BASE = 0x3c00;
export const RAM_SIZE = 0x400;

interface MapState {
  readonly bytes: Uint8Array;
  /** A bit for each byte of RAM that has been written since power-on. */
  written: Uint8Array;
  /** A bit for each ROM socket that holds a part. */
  fitted: number;
}

/** On-board memory, and who answers at each address (manual 3.3 and 3.4). It keeps the tables in `memory` true. */
export class MemoryMap {
  readonly memory: Memory = new Memory();
  readonly romEnd: number;
  private readonly state: MapState;

  constructor(
    circuit: Circuit,
    private readonly plan: BoardPlan,
    noise: Uint8Array,
    private readonly watchesUnwritten: boolean,
  ) {
    const { memory } = this;
    this.romEnd = romSize(plan.romPart);
    this.state = circuit.state<MapState>({
      get bytes(): Uint8Array {
        return memory.bytes;
      },
      written: new Uint8Array(ADDRESS_SPACE / 8),
      fitted: ROM_SOCKETS.reduce((bits, socket, n) => (plan.rom[socket] ? bits | (1 << n) : bits), 0),
    });
    memory.bytes.fill(ERASED, 0, this.romEnd).set(joinRom(plan.rom, plan.romPart));
    memory.bytes.set(noise.subarray(RAM_BASE, RAM_BASE + RAM_SIZE), RAM_BASE);
    this.fillTables();
    circuit.afterLoad(() => this.fillTables());
  }

  isRom(address: number): boolean {
    return address < this.romEnd;
  }

  isRam(address: number): boolean {
    return address >= RAM_BASE && address < RAM_BASE + RAM_SIZE;
  }

  isWritten(address: number): boolean {
    return (this.state.written[address >> 3] & (1 << (address & 7))) !== 0;
  }

  socketAt(address: number): RomSocket {
    const { romPart } = this.plan;
    const base = address - (address % ROM_PARTS[romPart].size);
    return ROM_SOCKETS.find((socket) => socketAddress(socket, romPart) === base) as RomSocket;
  }

  isFitted(socket: RomSocket): boolean {
    return (this.state.fitted & (1 << ROM_SOCKETS.indexOf(socket))) !== 0;
  }

  /** The first write to a byte of RAM comes here. Later ones need no attention. */
  writeRam(address: number, data: number): void {
    this.memory.store(address, data);
    this.state.written[address >> 3] |= 1 << (address & 7);
    this.memory.writes[address] &= ~SPECIAL;
    this.stopWatching(address);
  }

  /** Lets reads of an unwritten byte go by unseen from now on. */
  stopWatching(address: number): void {
    this.memory.reads[address] &= ~SPECIAL;
  }

  /** Puts an image in memory with no bus cycles. What falls in the ROM range is as if burned there. */
  load(image: Image): void {
    this.checkFits(image);
    const { fitted } = this.state;
    for (const { address, bytes } of image.segments) {
      bytes.forEach((byte, i) => {
        if (this.isRom(address + i)) this.burn(address + i, byte);
        else this.writeRam(address + i, byte);
      });
    }
    if (this.state.fitted !== fitted) this.fillTables();
  }

  checkFits({ segments }: Image): void {
    for (const { address, bytes } of segments) {
      const gap = bytes.findIndex((_, i) => !this.isRom(address + i) && !this.isRam(address + i));
      if (gap < 0) continue;
      const where = `ROM ends at ${addressH(this.romEnd - 1)} and the board's RAM is 3C00H-3FFFH`;
      throw new InputError(`there are bytes at ${addressH(address + gap)}, where there is no memory; ${where}`);
    }
  }

  private burn(address: number, byte: number): void {
    this.memory.store(address, byte);
    this.state.fitted |= 1 << ROM_SOCKETS.indexOf(this.socketAt(address));
  }

  private fillTables(): void {
    const { memory, plan } = this;
    memory.reads.fill(SPECIAL);
    memory.writes.fill(SPECIAL);
    for (const socket of ROM_SOCKETS) {
      const base = socketAddress(socket, plan.romPart);
      if (this.isFitted(socket)) memory.reads.fill(0, base, base + ROM_PARTS[plan.romPart].size);
    }
    for (let address = RAM_BASE; address < RAM_BASE + RAM_SIZE; address++) {
      const written = this.isWritten(address);
      memory.reads[address] = written || !this.watchesUnwritten ? 0 : SPECIAL;
      memory.writes[address] = written ? 0 : SPECIAL;
    }
  }
}
