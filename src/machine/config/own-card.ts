// Makes a plugin's card from its entry in a machine file. `base`, `size` and the timing mean what they do on any card.

import { InputError } from '../../core/errors.js';
import { parseHexNumber } from '../../core/text-format.js';
import type { Card, Timing } from '../../hardware/multibus/card.js';
import { emptyCage } from '../../hardware/multibus/multibus.js';
import { makeOwn, type Plugin } from './plugin.js';

/** `base` and `size` are as they were written. The schema has checked all but `size`. */
export interface OwnCardEntry extends Timing {
  type: string;
  base?: string | number;
  size?: unknown;
}

/** A card's first address is taken to be within a page of its base. */
const NEAR = 0x100;

/** Undefined if the entry's type is not a plugin's. */
export function makeOwnCard(makers: NonNullable<Plugin['cards']>, entry: OwnCardEntry): Card | undefined {
  if (!Object.hasOwn(makers, entry.type)) return undefined;
  const make = (settings: OwnCardEntry): Card => makeOwn(makers, settings) as Card;
  const base = typeof entry.base === 'string' ? parseHexNumber(entry.base) : undefined;
  const card = base === undefined ? make(entry) : cardAt(base, entry, make);
  const { accessNs, aackNs } = entry;
  if (accessNs === undefined && aackNs === undefined) return card;
  const { name, slots, quietReads } = card;
  const timing = { accessNs: accessNs ?? card.accessNs, aackNs: aackNs ?? card.aackNs };
  return { name, slots, quietReads, ...timing, attach: (slot) => card.attach(slot) };
}

/**
 * A plugin is given numbers. One that expects the text, and parses that itself, would fail or read 64 as 64H. So the card
 * is tried in an empty cage. If it misses its base, and does better with the text, it is given the text.
 */
function cardAt(base: number, entry: OwnCardEntry, make: (settings: OwnCardEntry) => Card): Card {
  const size = typeof entry.size === 'string' ? parseHexNumber(entry.size) : undefined;
  const withNumbers = tryCard(base, () => make({ ...entry, base, ...(size !== undefined && { size }) }));
  if (withNumbers.card && withNumbers.miss === 0) return withNumbers.card;
  const withText = tryCard(base, () => make(entry));
  if (withText.card && withText.miss < Math.min(withNumbers.miss, NEAR)) return withText.card;
  if (withNumbers.card) return withNumbers.card;
  if (withText.card && withText.claims === 0) return withText.card;
  // Without its place, the error is given the entry's line as well.
  throw withNumbers.error instanceof InputError ? new InputError(withNumbers.error.message) : withNumbers.error;
}

interface Trial {
  card?: Card;
  error?: unknown;
  claims?: number;
  /** How far above the base its nearest addresses begin. Infinity if none do. */
  miss: number;
}

function tryCard(base: number, make: () => Card): Trial {
  try {
    const card = make();
    const cage = emptyCage();
    cage.plug(card);
    const misses = cage.claims.map((claim) => claim.base - base).filter((miss) => miss >= 0);
    return { card, claims: cage.claims.length, miss: Math.min(...misses) };
  } catch (error) {
    return { error, miss: Infinity };
  }
}
