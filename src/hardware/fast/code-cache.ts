// Decides when to translate, and drops translations whose code is written over.

import { ADDRESS_SPACE, TRANSLATED } from '../../core/memory.js';
import type { MemoryModel } from './memory-model.js';
import { commonWaits } from './memory-model.js';
import { findRegion, type Region } from './region-finder.js';
import { translate } from './translator.js';
import type { Imports } from './wasm-emitter.js';
import type { Tables } from './wasm-layout.js';

/** Slot 0 of the table means "none". When the rest are full, the cache is emptied. */
export const SLOTS = 256;
/** Dropped code is freed late. So that a program cannot make it pile up, each batch must be twice as hot as the last. */
const THRESHOLD_DOUBLES_EVERY = 128;
/** Code inside a region also warms, slowly, as the interpreter finishes slices there. */
const THRESHOLD_IF_COVERED = 16;
/** A byte that has been written over this often is never again built into a translation. */
const VOLATILE_AFTER = 2;

/** The translated regions, and which bytes each depends on. */
export class CodeCache {
  translations = 0;
  private readonly regions = new Map<number, Pick<Region, 'bytes'> & { entries: number[] }>();
  private uniformWaits: MemoryModel['uniformWaits'];
  private readonly users = new Uint8Array(ADDRESS_SPACE);
  private readonly rewrites = new Uint8Array(ADDRESS_SPACE);

  constructor(
    private readonly model: MemoryModel,
    private readonly tables: Tables,
    private readonly imports: Imports,
  ) {}

  /** `timesHot` counts how often the address has been found hot. */
  translateAt(address: number, timesHot: number): void {
    const { tables, model, regions } = this;
    const threshold = 2 ** Math.floor(this.translations / THRESHOLD_DOUBLES_EVERY);
    if (timesHot % (this.users[address] > 0 ? threshold * THRESHOLD_IF_COVERED : threshold) !== 0) return;
    if (regions.size === SLOTS - 1) this.clear();
    const profile = {
      heat: tables.heat,
      sources: tables.sources,
      watched: model.watched,
      isVolatile: (at: number): boolean => this.rewrites[at] >= VOLATILE_AFTER,
    };
    const region = findRegion(address, model.memory, profile);
    if (!region) return;
    const { reads, writes } = model.memory;
    if (model.mostWaits > 0) this.uniformWaits ??= { read: commonWaits(reads), write: commonWaits(writes) };
    let slot = 1;
    while (regions.has(slot)) slot++;
    this.imports.table.set(slot, translate(region, { ...model, uniformWaits: this.uniformWaits }, this.imports));
    const entries = region.roots.map((root) => root.address);
    regions.set(slot, { bytes: region.bytes, entries });
    for (const entry of entries) tables.entries[entry] = slot;
    for (const byte of region.bytes) if (this.users[byte]++ === 0) model.memory.writes[byte] |= TRANSLATED;
    for (const [other, old] of regions)
      if (!old.entries.some((entry) => tables.entries[entry] === other)) this.drop(other);
    this.translations++;
  }

  /** A translated byte is being written. */
  overwrite(address: number): void {
    this.rewrites[address]++;
    this.dropAt(address);
  }

  dropAt(address: number): void {
    for (const [slot, { bytes }] of this.regions) if (bytes.has(address)) this.drop(slot);
  }

  clear(): void {
    this.uniformWaits = undefined;
    for (const slot of this.regions.keys()) this.drop(slot);
  }

  private drop(slot: number): void {
    const { entries, bytes } = this.regions.get(slot) ?? { entries: [], bytes: [] };
    this.regions.delete(slot);
    this.imports.table.set(slot, null);
    for (const entry of entries) if (this.tables.entries[entry] === slot) this.tables.entries[entry] = 0;
    for (const byte of bytes) if (--this.users[byte] === 0) this.model.memory.writes[byte] &= ~TRANSLATED;
  }
}
