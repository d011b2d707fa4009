// A user's own cards and devices, by the type names that a machine file gives them.

import { InputError } from '../../core/errors.js';
import type { Device } from '../../hardware/devices/device.js';
import type { Card } from '../../hardware/multibus/card.js';

/** Each function is given the keys of its entry in the machine file, as YAML has them. A card's `base` is a number. */
export interface Plugin {
  cards?: Readonly<Record<string, (settings: Record<string, unknown>) => Card>>;
  devices?: Readonly<Record<string, (settings: Record<string, unknown>) => Device>>;
}

export function mergePlugins(plugins: readonly Plugin[]): Required<Plugin> {
  return {
    cards: Object.assign({}, ...plugins.map(({ cards }) => cards)),
    devices: Object.assign({}, ...plugins.map(({ devices }) => devices)),
  };
}

/** The user's part for an entry, or undefined if its type is not theirs. */
export function makeOwn<Part extends Card | Device>(
  makers: Readonly<Record<string, (settings: Record<string, unknown>) => Part>>,
  entry: { type: string },
): Part | undefined {
  if (!Object.hasOwn(makers, entry.type)) return undefined;
  let part: Part;
  try {
    part = makers[entry.type]({ ...entry });
  } catch (error) {
    throw new InputError(`the plugin's ${entry.type} refused this: ${error instanceof Error ? error.message : error}`);
  }
  if (typeof part?.attach !== 'function' || typeof part.name !== 'string')
    throw new InputError(`the plugin's ${entry.type} must give an object with a name and an attach function`);
  return part;
}
