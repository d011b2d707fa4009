import type { Circuit } from '../core/circuit.js';
import { InputError } from '../core/errors.js';
import { ADDRESS_SPACE, Memory, SPECIAL } from '../core/memory.js';
import { addressH } from '../core/notation.js';
import type { Image } from '../formats/image.js';
import type { BoardPlan } from './plan.js';
import { joinRom, romSize } from './rom.js';

export const RAM_BASE = 0x3c00;
export const RAM_SIZE = 0x400;

/** On-board memory, and who answers at each address (manual 3.3 and 3.4). */
export class MemoryMap {
  readonly memory: Memory = new Memory();
  private readonly romEnd: number;

  constructor(circuit: Circuit, plan: BoardPlan, noise: Uint8Array) {
    const { memory } = this;
    this.romEnd = romSize(plan.romPart);
    circuit.state({
      get bytes(): Uint8Array {
        return memory.bytes;
      },
    });
    memory.bytes.fill(0xff, 0, this.romEnd).set(joinRom(plan.rom, plan.romPart));
    memory.bytes.set(noise.subarray(RAM_BASE, RAM_BASE + RAM_SIZE), RAM_BASE);
    memory.reads.fill(SPECIAL, this.romEnd, ADDRESS_SPACE).fill(0, RAM_BASE, RAM_BASE + RAM_SIZE);
    memory.writes.fill(SPECIAL, 0, ADDRESS_SPACE).fill(0, RAM_BASE, RAM_BASE + RAM_SIZE);
  }

  /** Puts an image in memory with no bus cycles. What falls in the ROM range is as if burned there. */
  load(image: Image): void {
    this.checkFits(image);
    for (const { address, bytes } of image.segments) this.memory.bytes.set(bytes, address);
  }

  checkFits({ segments }: Image): void {
    for (const { address, bytes } of segments) {
      const gap = bytes.findIndex((_, i) => this.memory.reads[address + i] === SPECIAL);
      if (gap >= 0)
        throw new InputError(`the program has bytes at ${addressH(address + gap)}, where there is no memory`);
    }
  }
}
