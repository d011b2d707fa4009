// Puts placed dumps in the board's sockets and on PROM cards, and RAM cards where the firmware needs them.

import { KILOBYTE } from '../../core/bytes.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, count, hex, printable, rangeH } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { clip, ERASED, ImageBuilder } from '../../formats/images/image.js';
import { RAM_BASE, RAM_END } from '../../hardware/address-map.js';
import type { RomPart, RomSocket } from '../../hardware/board/rom-sockets.js';
import { romSize, socketAddress, splitRom } from '../../hardware/board/rom-sockets.js';
import type { CardConfig } from '../../hardware/multibus/built-in-cards.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import type { Want } from './exploring/signs.js';
import type { Placed } from './placing/place-dumps.js';
import type { Conclusion } from './settings.js';
import { runsOf } from './settings.js';

const CARD_SIZE = 0x4000;
const BLOCK = 0x400;

export class MemoryPlan {
  readonly image: Image;
  readonly part: RomPart;
  /** The files to write, by name. */
  readonly files: Map<string, Uint8Array> = new Map();
  readonly settings: Conclusion[] = [];
  readonly rom: MachineConfig['rom'];
  /** The PROM cards of the settings, each with its image in place of a file name. */
  readonly promCards: CardConfig[] = [];

  /** For each dump that was cut short, the address of its first missing byte. */
  readonly cuts: number[];
  private readonly onCards: Image;

  /** `wants` are the places that the firmware still comes to. The names of the files begin with `prefix`. */
  constructor(
    private readonly placed: readonly Placed[],
    wants: readonly Want[] = [],
    private readonly prefix: string = '',
  ) {
    this.cuts = placed.flatMap(({ address, cutAt }) => (cutAt === undefined ? [] : [address + cutAt]));
    const builder = new ImageBuilder();
    for (const { address, bytes } of placed) for (const [n, byte] of bytes.entries()) builder.set(address + n, byte);
    this.image = builder.build();

    const isLarge = ({ address, bytes }: Placed): boolean =>
      address < romSize('2716') && (bytes.length === 2 * KILOBYTE || bytes.length > romSize('2708'));
    const large = placed.find(isLarge);
    this.part = large ? '2716' : '2708';
    const sockets = splitRom(clip(this.image, 0, romSize(this.part)), this.part);
    this.rom = { part: this.part, sockets };
    this.settings.push({
      key: 'rom',
      value: { part: this.part },
      why: `${printable((large ?? placed[0]).file)} has ${count((large ?? placed[0]).bytes.length, 'byte')}`,
    });
    for (const [socket, bytes] of Object.entries(sockets) as [RomSocket, Uint8Array][]) {
      this.files.set(`${prefix}${socket}.bin`, bytes);
      this.settings.push({
        key: 'rom.sockets',
        value: { [socket]: `${prefix}${socket}.bin` },
        ...this.evidence(socketAddress(socket, this.part), bytes.length),
      });
    }
    const cardOf = (address: number): number => Math.floor(address / CARD_SIZE);
    const isOnPromCard = (address: number): boolean =>
      placed.some((part) => part.address >= romSize(this.part) && cardOf(part.address) === cardOf(address));
    // Firmware that sums a card's sockets expects FFH from the empty ones, and not a time-out.
    for (const { address } of wants.filter(({ by, address }) => by === 'sweep' && isOnPromCard(address)))
      for (let n = 0; n < KILOBYTE; n++) builder.set(address - (address % KILOBYTE) + n, ERASED);
    this.onCards = clip(builder.build(), romSize(this.part), ADDRESS_SPACE);
    for (const { address, bytes } of this.onCards.segments)
      for (let at = 0; at < bytes.length; at += CARD_SIZE)
        this.addPromCard(address + at, bytes.subarray(at, at + CARD_SIZE));
  }

  /** Cards for each stretch of free addresses in which `isWanted` holds somewhere. None crosses a 16 KB boundary. */
  ramCards(isWanted: (address: number) => boolean): Conclusion[] {
    const isFree = (address: number): boolean =>
      address >= romSize(this.part) &&
      (address < RAM_BASE || address >= RAM_END) &&
      clip(this.onCards, address, address + BLOCK).segments.length === 0;
    const banks = [0, 1, 2, 3].map((bank) =>
      Array.from({ length: CARD_SIZE / BLOCK }, (_, n) => (bank * CARD_SIZE) / BLOCK + n),
    );
    return banks
      .flatMap((blocks) => runsOf(blocks.filter((block) => isFree(block * BLOCK))))
      .flatMap((run) => {
        const [base, size] = [run[0] * BLOCK, run.length * BLOCK];
        const used = Array.from({ length: size }, (_, n) => base + n).filter(isWanted);
        if (used.length === 0) return [];
        const span = used[used.length - 1] - used[0] + 1;
        const isGuess = span > size - BLOCK;
        const caveat = isGuess
          ? 'it may only be finding out how much RAM there is'
          : 'the card may be smaller than this';
        return [
          {
            key: 'cards',
            value: { type: 'SBC-016', base, ...(size < CARD_SIZE && { size }) },
            why: `the firmware writes in ${rangeH(used[0], span)}; ${caveat}`,
            isGuess,
          },
        ];
      });
  }

  private addPromCard(base: number, bytes: Uint8Array): void {
    const name = `${this.prefix}card-${hex(base, 4)}.bin`;
    const card = { type: 'SBC-416', base, size: bytes.length } as const;
    this.files.set(name, bytes);
    this.promCards.push({ ...card, image: bytes });
    this.settings.push({ key: 'cards', value: { ...card, image: name }, ...this.evidence(base, bytes.length) });
  }

  private evidence(base: number, size: number): Pick<Conclusion, 'why' | 'isGuess'> {
    const dumps = this.placed.filter(({ address, bytes }) => address < base + size && address + bytes.length > base);
    const reasons = dumps.map(
      ({ file, address, certainty, why }) =>
        `${address < base ? 'a part of ' : ''}${printable(file)} at ${addressH(address)} (${certainty}: ${why})`,
    );
    return {
      why: reasons.join('; ') || 'empty sockets, which the firmware sums',
      isGuess: dumps.some(({ certainty }) => certainty === 'guess'),
    };
  }
}
