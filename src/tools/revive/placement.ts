// Finds each dump's address, by where the jumps of all the dumps would land in it.

import { KILOBYTE } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { binaryImage, clip, ERASED } from '../../formats/images/image.js';
import { RAM_BASE, RAM_END } from '../../hardware/address-map.js';
import { ROM_SOCKETS } from '../../hardware/board/rom-sockets.js';
import { identifyRom } from '../../hardware/roms/known-roms.js';
import { inspectRom } from '../../hardware/roms/rom-report.js';
import { CodeMap } from '../../toolchain/disasm/code-map.js';
import { ImageBytes, isText } from '../../toolchain/disasm/image-bytes.js';
import { looksLikeCode } from './dump-kind.js';
import type { UsableDump } from './dumps.js';

export interface Placed extends UsableDump {
  address: number;
  /** How many jumps and calls land on its instructions there. */
  hits: number;
  /** How many of its texts the code points at. */
  texts: number;
  /** Some other free place would do nearly as well. */
  isGuess: boolean;
}

/** What an address in a dump is worth as the target of a jump. */
const Worth = { AFTER_END: 3, INSTRUCTION: 0.5, OPERAND: -3, ERASED: -3 } as const;
const TEXT_START = 2;
const CLEAR_LEAD = 4;

/** A dump, read as instructions from end to end. */
class Sweep {
  readonly worth: Float32Array;
  readonly jumps: number[] = [];
  readonly loads: number[] = [];
  private readonly contents: ImageBytes;

  constructor(readonly dump: UsableDump) {
    const { bytes } = dump;
    this.contents = new ImageBytes(binaryImage(bytes));
    this.worth = new Float32Array(bytes.length).fill(Worth.OPERAND);
    const { used } = inspectRom(bytes);
    let followsEnd = false;
    for (let at = 0; at < bytes.length; ) {
      const { opcode, data } = this.contents.decode(at);
      const isFill = bytes[at] === ERASED;
      const isLikely = opcode.documented && !isFill && bytes[at] !== 0;
      // A jump beyond the last byte tells nothing, as the dump may have been cut short.
      const unlikely = at < used ? Worth.ERASED : 0;
      this.worth[at] = isLikely ? Worth[followsEnd ? 'AFTER_END' : 'INSTRUCTION'] : unlikely;
      if (isLikely && opcode.length === 3 && opcode.fixed[0] !== 'SP')
        (opcode.flow === 'next' ? this.loads : this.jumps).push(data);
      followsEnd = isFill || (!opcode.conditional && ['jump', 'return', 'computed'].includes(opcode.flow));
      at += opcode.documented ? opcode.length : 1;
    }
  }

  beginsText(offset: number): boolean {
    const { contents } = this;
    const isLineEnd = contents.byteAt(offset) === 0x0d;
    return (isLineEnd || contents.textAt(offset, 4) > 0) && !isText(contents.byteAt(offset - 1));
  }

  /** Firmware soon sets the stack, a port or the interrupts, or jumps on. */
  get resetScore(): number {
    const { bytes } = this.dump;
    const trail = new CodeMap(clip(binaryImage(bytes), 0, inspectRom(bytes).used)).follow(0, true);
    const first = trail.instructions.slice(0, 12).map(({ opcode }) => opcode.code);
    const signs = [0x31, 0xf3, 0xd3].filter((code) => first.includes(code)).length + Number(first[0] === 0xc3);
    return trail.faults > 0 && trail.instructions.length < 12 ? -CLEAR_LEAD : 1 + 2 * signs;
  }
}

/** In order of address. */
export function placeDumps(dumps: readonly UsableDump[]): Placed[] {
  const sweeps = dumps.map((dump) => new Sweep(dump));
  const code = sweeps.filter(({ dump }) => looksLikeCode(dump.bytes));
  const jumps = [...new Set(code.flatMap((sweep) => sweep.jumps))];
  const loads = [...new Set(code.flatMap((sweep) => sweep.loads))];
  const options = sweeps.flatMap((sweep) => {
    const { bytes, address: stated } = sweep.dump;
    const step = Math.min(bytes.length, 2 * KILOBYTE);
    const known = identifyRom(bytes.subarray(0, KILOBYTE));
    const given = stated || (known && ROM_SOCKETS.indexOf(known.socket) * KILOBYTE);
    const bases =
      given === undefined
        ? Array.from({ length: Math.floor((ADDRESS_SPACE - bytes.length) / step) + 1 }, (_, n) => n * step)
        : [given];
    return bases
      .filter((base) => given !== undefined || base + bytes.length <= RAM_BASE || base >= RAM_END)
      .map((address) => {
        const within = (list: readonly number[]): number[] =>
          list.map((target) => target - address).filter((at) => at >= 0 && at < bytes.length);
        const worths = within(jumps).map((at) => sweep.worth[at]);
        const texts = within(loads).filter((at) => sweep.beginsText(at)).length;
        // With nothing to go by, the lowest free place is the likeliest.
        const prior =
          (address === 0 ? sweep.resetScore : 0) - address / ADDRESS_SPACE + (given === undefined ? 0 : ADDRESS_SPACE);
        const score = worths.reduce((sum, worth) => sum + worth, prior) + TEXT_START * texts;
        return { sweep, address, score, texts, hits: worths.filter((worth) => worth > 0).length };
      });
  });
  const placed: Placed[] = [];
  for (let left = options.sort((a, b) => b.score - a.score); left.length > 0; ) {
    const [{ sweep, address, score, hits, texts }] = left;
    const rival = left.find((other, n) => n > 0 && other.sweep === sweep);
    placed.push({
      ...sweep.dump,
      address,
      hits,
      texts,
      isGuess: rival !== undefined && score - rival.score < CLEAR_LEAD && dumps.length > 1,
    });
    const end = address + sweep.dump.bytes.length;
    left = left.filter(
      (other) =>
        other.sweep !== sweep && (other.address >= end || other.address + other.sweep.dump.bytes.length <= address),
    );
  }
  if (placed.length < dumps.length)
    throw new InputError('the dumps do not fit in 64 KB together, or two give the same address');
  return placed.sort((a, b) => a.address - b.address);
}
