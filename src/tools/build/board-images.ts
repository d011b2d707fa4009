// From one board's program to what each of its EPROMs holds.

import { Circuit } from '../../core/circuit.js';
import { InputError } from '../../core/errors.js';
import type { FileWarning } from '../../core/file-warnings.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { addressH, count, hex, listOf } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { binaryImage, clip, ERASED, flatten, ImageBuilder, lowestAddress } from '../../formats/images/image.js';
import { planBoard } from '../../hardware/board/board-plan.js';
import { buildCage } from '../../hardware/board/card-cage.js';
import type { RomPart } from '../../hardware/board/rom-sockets.js';
import { joinRom, ROM_PARTS, ROM_SOCKETS, socketAddress } from '../../hardware/board/rom-sockets.js';
import { cageConflicts } from '../../hardware/board/warnings/card-conflicts.js';
import { type Conflict, findConflicts, refuseFatalConflicts } from '../../hardware/board/warnings/jumper-conflicts.js';
import { inspectRom } from '../../hardware/roms/rom-report.js';
import type { RigConfig } from '../../machine/config/machine-config.js';
import { withFirmware } from '../../machine/config/machine-config.js';
import { isAssembly } from '../../machine/config/program-files.js';
import type { Region } from './memory-regions.js';
import { regionAt, regionsOf } from './memory-regions.js';
import type { RamUse } from './memory-use.js';
import { checkFit, ramUse, stretchesOf } from './memory-use.js';

export interface Eprom {
  /** A socket, or `card` for a whole PROM card. */
  place: string;
  part: string;
  /** For a card: its place in the configuration's list. */
  card?: number;
  address: number;
  bytes: Uint8Array;
  /** How many of those bytes the firmware gives. */
  used: number;
  sum: number;
  crc32: string;
  /** The name of its files, with no extension. */
  stem: string;
}

export interface BuiltBoard {
  name: string;
  romPart: RomPart;
  /** The program, or else the firmware, with any symbols and source. */
  program: Image | undefined;
  /** All that is in ROM. */
  image: Image;
  eproms: Eprom[];
  rams: RamUse[];
  /** What is wrong with its jumpers or its cards. */
  conflicts: Conflict[];
  /** Where the program starts, if it is not the firmware. */
  start?: number;
}

const NAMES_SHOWN = 5;

export function buildBoard(config: RigConfig, name: string, warn: (warning: FileWarning) => void): BuiltBoard {
  const plan = planBoard(withFirmware(config));
  refuseFatalConflicts(plan);
  const bus = buildCage(new Circuit(), plan, config, () => {});
  const conflicts = [...findConflicts(plan), ...cageConflicts(bus, plan, config)];
  const regions = regionsOf(bus, plan);
  const firmware = config.rom?.image instanceof Uint8Array ? binaryImage(config.rom.image) : config.rom?.image;
  const given = config.program ?? firmware;
  const program = given && !isAssembly(given) ? withoutErasedGaps(given, regions) : given;
  if (program) checkFit(stretchesOf(program), regions);
  // Such a program shares the ROM with the monitor, which starts it.
  const guest = config.program && lowestAddress(config.program) > 0 ? config.program : undefined;
  const start = guest && (guest.start ?? lowestAddress(guest));
  const entry = start ?? 0;
  if (regionAt(regions, entry)?.holds === 'ram')
    throw new InputError(
      `the program starts at ${addressH(entry)}, in RAM, so no EPROM can hold it. Firmware begins at address 0`,
    );

  const rom = new ImageBuilder();
  const residents = regions.flatMap(({ holds, address, card }): Image[] => {
    if (holds !== 'rom') return [];
    if (card) return card.contents ? [binaryImage(card.contents, address)] : [];
    const bytes = guest || !program ? joinRom(plan.rom, plan.romPart) : new Uint8Array();
    return bytes.length > 0 ? [binaryImage(bytes)] : [];
  });
  for (const resident of residents) addResident(rom, resident, plan.romPart);
  if (program) addProgram(rom, program, regions);
  if (program) for (const warning of bytesLeftOut(program, regions)) warn(warning);
  const image = rom.build();
  const eproms = regions.flatMap((region) => epromsIn(region, image, plan.romPart, name));
  return { name, romPart: plan.romPart, program, image, eproms, rams: ramUse(program, regions), conflicts, start };
}

/** A dump has FFH after its code, and wherever there is no ROM. */
function withoutErasedGaps(dump: Image, regions: readonly Region[]): Image {
  const kept = new ImageBuilder();
  const end = flatten(dump, 0).findLastIndex((byte) => byte !== ERASED) + 1;
  for (const [address, byte] of bytesOf(clip(dump, 0, end)))
    if (byte !== ERASED || regionAt(regions, address)?.holds === 'rom') kept.set(address, byte);
  return kept.build(dump.start);
}

function* bytesOf({ segments }: Image): Generator<[address: number, byte: number]> {
  for (const { address, bytes } of segments) for (const [n, byte] of bytes.entries()) yield [address + n, byte];
}

/** What is in a part already, such as the monitor. The erased end of each part is free. */
function addResident(rom: ImageBuilder, resident: Image, part: RomPart): void {
  const { size } = ROM_PARTS[part];
  for (let base = lowestAddress(resident); base < ADDRESS_SPACE; base += size) {
    const bytes = flatten(resident, base, base + size);
    const used = bytes.findLastIndex((byte) => byte !== ERASED) + 1;
    for (let n = 0; n < used; n++) rom.set(base + n, bytes[n]);
  }
}

function addProgram(rom: ImageBuilder, program: Image, regions: readonly Region[]): void {
  for (const [address, byte] of bytesOf(program)) {
    if (regionAt(regions, address)?.holds !== 'rom') continue;
    const old = rom.get(address) ?? ERASED;
    if (old !== ERASED && old !== byte)
      throw new InputError(
        `the program lies over the monitor or other firmware at ${addressH(address)}. Put it in free ROM, or begin it at 0 to replace that`,
      );
    rom.set(address, byte);
  }
}

/** The twin loads these, so the program may work there and fail from its EPROMs. */
function bytesLeftOut(program: Image, regions: readonly Region[]): FileWarning[] {
  const lost = new Set([...bytesOf(program)].map(([address]) => address));
  for (const address of lost) if (regionAt(regions, address)?.holds === 'rom') lost.delete(address);
  if (lost.size === 0) return [];
  const [first] = lost;
  const { labels = [], lines = [] } = isAssembly(program) ? program : {};
  const names = [...labels].filter(([, address]) => lost.has(address)).map(([label]) => label);
  const shown = names.length > NAMES_SHOWN ? [...names.slice(0, NAMES_SHOWN), 'more'] : names;
  const source = lines.find(({ address, bytes }) => address === first && bytes.length > 0);
  const what = shown.length > 0 ? `for ${listOf(shown, 'and')}` : `from ${addressH(first)}`;
  return [
    {
      kind: lines.some(({ kind, address }) => kind === 'code' && lost.has(address)) ? 'code-in-ram' : 'bytes-in-ram',
      place: { file: source?.file, line: source?.line },
      message: `the program gives ${count(lost.size, 'byte')} of RAM a value, ${what}. No EPROM holds those values, and RAM is random at power-on`,
      advice: 'Keep tables and code in ROM. Declare a variable with DS, and store its first value at start-up',
    },
  ];
}

function epromsIn({ holds, name, address, size, card }: Region, image: Image, part: RomPart, stem: string): Eprom[] {
  if (holds !== 'rom') return [];
  const places = card
    ? [{ place: 'card', part: name, card: card.index, address, size, stem: `${stem}.${hex(address, 4)}` }]
    : ROM_SOCKETS.map((socket) => ({
        place: socket,
        part,
        address: socketAddress(socket, part),
        size: ROM_PARTS[part].size,
        stem: `${stem}.${socket}`,
      }));
  return places
    .flatMap(({ size: length, ...where }): Eprom[] => {
      const end = where.address + length;
      const used = clip(image, where.address, end).segments.reduce((all, { bytes }) => all + bytes.length, 0);
      const bytes = flatten(image, where.address, end);
      const { sum, crc32 } = inspectRom(bytes);
      return used > 0 ? [{ ...where, bytes, used, sum, crc32 }] : [];
    })
    .sort((a, b) => a.address - b.address);
}
