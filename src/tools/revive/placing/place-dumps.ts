// The one placer, for `revive`, `rom join` and the page: finds each dump's address by running the firmware.

import { KILOBYTE, sameBytes } from '../../../core/bytes.js';
import { ADDRESS_SPACE } from '../../../core/memory.js';
import { addressH, printable } from '../../../core/text-format.js';
import { ERASED } from '../../../formats/images/image.js';
import { ROM_END } from '../../../hardware/address-map.js';
import type { UsableDump } from '../dumps.js';
import type { Exploration } from '../exploring/signs.js';
import { isAbout, worthOf } from '../exploring/signs.js';
import { Bench } from './bench.js';
import type { Certainty, Judgement } from './certainty.js';
import { judge } from './certainty.js';
import { Growth, isPlausible } from './growth.js';
import { hintOf } from './names.js';
import type { Arrangement, Fitted } from './part.js';
import { CLEAR, isFree, Part } from './part.js';
import { improved } from './rivals.js';
import { addressesBySeries } from './series.js';
import { startsAmong, worthOfFirmware } from './starts.js';
import { placeUnreached } from './unreached.js';

export interface Placed extends UsableDump {
  address: number;
  certainty: Certainty;
  why: string;
  isVouchedFor: boolean;
}

export interface Firmware {
  /** In order of address. */
  parts: Placed[];
  /** Undefined if no dump has reset code. The parts are then placed only by their names and their contents. */
  exploration: Exploration | undefined;
}

export interface Placement {
  /** At least one. The largest comes first. */
  firmwares: Firmware[];
  unplaced: { dump: UsableDump; why: string }[];
  /** The names that the run contradicts. */
  contradictions: string[];
}

const MOST_FIRMWARES = 4;

export function placeDumps(dumps: readonly UsableDump[], progress: (text: string) => void = () => {}): Placement {
  const asRead = new Placer(dumps, progress).place();
  const halved = dumps.map(withoutBlankHalf);
  if (troubleIn(asRead) === 0 || halved.every((dump, n) => dump === dumps[n])) return asRead;
  const asHalves = new Placer(halved, progress).place();
  return troubleIn(asHalves) < troubleIn(asRead) ? madeWhole(asHalves, dumps) : asRead;
}

/** If every dump also fits whole where its half was placed, then none was misread. */
function madeWhole(placement: Placement, dumps: readonly UsableDump[]): Placement {
  const whole = (part: Placed): Placed => {
    const { bytes } = dumps.find(({ file }) => file === part.file) ?? part;
    const isLowerHalf = bytes.length > part.bytes.length && sameBytes(bytes.subarray(0, part.bytes.length), part.bytes);
    return isLowerHalf && part.address % bytes.length === 0 ? { ...part, bytes, misreading: undefined } : part;
  };
  const firmwares = placement.firmwares.map((firmware) => ({ ...firmware, parts: firmware.parts.map(whole) }));
  const fits = ({ address, bytes, misreading }: Placed, n: number, parts: Placed[]): boolean =>
    !misreading &&
    isFree([], address, bytes.length) &&
    address + bytes.length <= (parts[n + 1]?.address ?? ADDRESS_SPACE);
  return firmwares.every(({ parts }) => parts.every(fits)) ? { ...placement, firmwares } : placement;
}

/** A 1 KB part that is read as a 2 KB one may fill only a half. But so may the firmware of a 2 KB part. */
function withoutBlankHalf(dump: UsableDump): UsableDump {
  const { bytes } = dump;
  const half = bytes.length / 2;
  const halves = [bytes.subarray(0, half), bytes.subarray(half)];
  const blank = halves.findIndex((one) => one.every((byte) => byte === ERASED));
  if (blank < 0 || half % KILOBYTE !== 0) return dump;
  const misreading = `a blank half, where A${Math.log2(half)} is ${blank}, as when a part is read as a larger one`;
  return { ...dump, bytes: halves[1 - blank], misreading };
}

function troubleIn({ firmwares: [{ parts, exploration }], unplaced }: Placement): number {
  if (!exploration) return Number.POSITIVE_INFINITY;
  const isUnreached = ({ address, bytes }: Placed): boolean =>
    !exploration.signs.some((sign) => isAbout(sign, address, bytes.length));
  const bad = exploration.signs.filter(({ kind }) => kind === 'crash' || kind === 'bad checksum');
  return unplaced.length + bad.length + (parts.length > 1 ? parts.filter(isUnreached).length : 0);
}

class Placer {
  private readonly bench = new Bench();
  private readonly parts: Part[];
  private readonly doubts = new Map<Part, string>();
  private readonly contradictions: string[] = [];

  constructor(
    dumps: readonly UsableDump[],
    private readonly progress: (text: string) => void,
  ) {
    const isInSocket = ({ address = 0 }: UsableDump): boolean => address < ROM_END;
    const hasLargeParts = dumps.some((dump) => isInSocket(dump) && dump.bytes.length === 2 * KILOBYTE);
    this.parts = dumps.map((dump) => new Part(dump, hintOf(dump, hasLargeParts)));
  }

  place(): Placement {
    const arrangements = this.findFirmwares();
    const used = new Set(arrangements.flat().map(({ part }) => part));
    const settled = (arrangements.length > 0 ? arrangements : [[]]).map((arrangement) =>
      this.settle(arrangement, used),
    );
    const taken = new Set(settled.flatMap((places) => [...places.keys()].map(({ part }) => part)));
    for (const part of this.parts.filter((one) => !taken.has(one) && !this.doubts.has(one)))
      this.addUnreached(part, settled);
    const isPlaced = (part: Part): boolean =>
      settled.some((places) => [...places.keys()].some((fitted) => fitted.part === part));
    return {
      firmwares: settled.map((places, n) => this.firmwareOf(places, arrangements[n] !== undefined)),
      unplaced: this.parts
        .filter((part) => !isPlaced(part))
        .map((part) => ({ dump: part.dump, why: this.whyUnplaced(part) })),
      contradictions: this.contradictions,
    };
  }

  /** Each part that begins like reset code is tried at 0. One that belongs to a larger firmware is not the start of another. */
  private findFirmwares(): Arrangement[] {
    const { bench, parts } = this;
    const grown: Arrangement[] = [];
    for (const start of startsAmong(bench, parts)) {
      const isInAnother = grown.some((other) =>
        other.slice(1).some((one) => one.part === start.part && bench.evidenceFor(other, one) >= 2 * CLEAR),
      );
      if (isInAnother) continue;
      this.progress(`trying ${printable(start.part.dump.file)} at 0000H`);
      const growth = new Growth(bench, parts, ({ part, address }) =>
        this.progress(`trying ${printable(part.dump.file)} at ${addressH(address)}`),
      );
      let arrangement = growth.from([start]);
      // A part that has moved may show where the next one belongs.
      for (let size = 0; size < arrangement.length; arrangement = growth.from(arrangement)) {
        arrangement = improved(bench, arrangement, parts);
        size = arrangement.length;
      }
      grown.push(arrangement);
    }
    const chosen: Arrangement[] = [];
    for (const arrangement of grown.sort((a, b) => worthOfFirmware(bench, b) - worthOfFirmware(bench, a))) {
      const isTaken = chosen.some((other) => other.some(({ part }) => part === arrangement[0].part));
      const { ports, signs } = bench.run(arrangement);
      const runs = ports.length > 0 && worthOf(signs) > 0;
      if (!isTaken && (chosen.length === 0 || runs)) chosen.push(arrangement);
    }
    return chosen.slice(0, MOST_FIRMWARES);
  }

  /** Judges each part, lets a series of names decide what the run cannot, and takes out what would be chance. */
  private settle(given: Arrangement, used: ReadonlySet<Part>): Map<Fitted, Judgement> {
    const { bench } = this;
    const parts = this.parts.filter((part) => !used.has(part) || given.some((fitted) => fitted.part === part));
    const kept = given.filter((fitted, n) => n === 0 || isPlausible(bench, given, fitted, bench.hasRun(given, fitted)));
    const places = new Map(kept.map((fitted) => [fitted, judge(bench, kept, fitted, parts)]));
    if (kept.length > 0) this.followSeries(places, parts);
    for (const [fitted, { certainty, why }] of places) {
      if (certainty) continue;
      places.delete(fitted);
      this.doubts.set(fitted.part, `it may belong at ${addressH(fitted.address)}, as ${why}`);
    }
    return places;
  }

  private followSeries(places: Map<Fitted, Judgement>, parts: readonly Part[]): void {
    const { bench } = this;
    const all = [...places.keys()];
    const firm = all.filter((fitted) => ['sure', 'likely'].includes(places.get(fitted)?.certainty ?? ''));
    const { addresses, contradicted } = addressesBySeries(firm, parts);
    for (const series of contradicted)
      this.contradictions.push(`the numbers in the names ${printable(series)} are not in the order of the addresses`);
    const doubtful = all.filter((fitted) => !firm.includes(fitted));
    const moved = doubtful.map((fitted) => ({ ...fitted, address: addresses.get(fitted.part) ?? fitted.address }));
    const changed = [...firm, ...moved];
    const fits = moved.every((one) =>
      isFree(
        changed.filter((other) => other !== one),
        one.address,
        one.part.size,
      ),
    );
    const wanted = new Set(doubtful.map(({ address }) => address));
    const isBorneOut = fits && moved.every(({ address }) => wanted.has(address)) && bench.lead(all, changed) < CLEAR;
    for (const [n, fitted] of isBorneOut ? moved.entries() : []) {
      if (!addresses.has(fitted.part)) continue;
      const { isVouchedFor } = judge(bench, changed, fitted, parts);
      places.delete(doubtful[n]);
      places.set(fitted, {
        certainty: 'likely',
        why: 'the firmware reads there, and its number follows those of parts that are sure',
        isVouchedFor,
      });
    }
  }

  /** It joins the one firmware that has room for it. */
  private addUnreached(part: Part, firmwares: readonly Map<Fitted, Judgement>[]): void {
    const options = firmwares.flatMap((places) => {
      const unreached = placeUnreached(part, [...places.keys()]);
      return unreached ? [{ places, ...unreached }] : [];
    });
    if (options.length > 1) this.doubts.set(part, 'it could belong to more than one of the firmwares');
    if (options.length !== 1) return;
    const [{ places, fitted, why }] = options;
    places.set(fitted, { certainty: 'likely', why: `no run came to it, but ${why}`, isVouchedFor: false });
  }

  private whyUnplaced(part: Part): string {
    const home = part.readings.find((reading) => reading.home !== undefined)?.home;
    const ofHome =
      home === undefined ? undefined : `its own jumps say ${addressH(home)}, where it does not fit this firmware`;
    return this.doubts.get(part) ?? ofHome ?? 'it fits nowhere that the firmware reads or jumps to';
  }

  private firmwareOf(places: ReadonlyMap<Fitted, Judgement>, hasReset: boolean): Firmware {
    const parts = [...places].map(
      ([{ part, reading, address }, { certainty = 'guess', why, isVouchedFor }]): Placed => {
        const { dump, named } = part;
        if (named && named.address !== address)
          this.contradictions.push(`${printable(dump.file)} belongs at ${addressH(address)}, though ${named.says}`);
        return {
          ...dump,
          bytes: reading.sweep.bytes,
          address,
          certainty,
          why,
          isVouchedFor,
          misreading: reading.misreading?.name ?? dump.misreading,
        };
      },
    );
    return {
      parts: parts.sort((a, b) => a.address - b.address),
      exploration: hasReset ? this.bench.run([...places.keys()]) : undefined,
    };
  }
}
