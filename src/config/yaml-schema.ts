// The machine file's schema: how each kind of setting is written in YAML. schema/machine.schema.json is made from it.

import * as z from 'zod';
import { parseJumper } from '../board/jumpers.js';
import { pinValue } from '../devices/device.js';
import type { PinNames } from '../devices/pin-names.js';
import { parsePins } from '../devices/pin-names.js';
import {
  address,
  amount,
  choice,
  flag,
  formatVersion,
  list,
  parsed,
  port,
  record,
  text,
  time,
  typed,
} from '../formats/yaml-fields.js';
import type { MachineFile } from './machine-schema.js';
import { FILE_SETTINGS } from './machine-schema.js';
import type { Setting } from './setting.js';

const pins = parsed(
  z.union([z.string(), z.array(z.string())], { error: 'expected pins, such as port4 or [J1-43, J1-41]' }),
  (names): PinNames => {
    parsePins(names);
    return names;
  },
);

/** The name of an image, alone or with more. */
const drive = z
  .preprocess(
    (value) => (typeof value === 'object' && value !== null ? value : { file: value ?? 'empty' }),
    record({
      file: text.describe('A raw or ImageDisk image, or "empty".'),
      writeProtect: flag,
      interleave: amount(1, 51).describe("The spacing of a raw image's sectors."),
      faults: list(record({ track: amount(0, 76), sector: amount(1, 52), result: port })).describe(
        'Sectors that fail.',
      ),
    }).partial(),
  )
  .meta({ shorthand: 'file' });

const SIMPLE = { text, flag, address, port, time, pins, drive, jumper: parsed(text, parseJumper) };

function schemaOf(setting: Setting): z.ZodType {
  switch (setting.kind) {
    case 'levels':
      return parsed(text, (value) => pinValue(value, setting.width));
    case 'number':
      return amount(setting.least, setting.most, setting.whole);
    case 'choice':
      return choice([...setting.values, ...setting.inFilesOnly]);
    case 'list':
      return list(schemaOf(setting.item), setting.most);
    case 'record':
      return record(shapeOf(setting));
    case 'typed': {
      const [first, ...others] = Object.entries(setting.types).map(([type, keys]) =>
        record({ type: z.literal(type), ...shapeOf(keys) }),
      );
      return typed([first, ...others]);
    }
    default:
      return SIMPLE[setting.kind];
  }
}

function shapeOf(setting: Setting): Record<string, z.ZodType> {
  if (setting.kind !== 'record') return {};
  const entries = Object.entries(setting.keys).map(([key, inner]) => {
    const schema = inner.help === undefined ? schemaOf(inner) : schemaOf(inner).describe(inner.help);
    return [key, setting.required.includes(key) ? schema : schema.optional()];
  });
  return Object.fromEntries(entries);
}

export const machineSchema = record({
  version: formatVersion(1).optional(),
  ...shapeOf(FILE_SETTINGS),
}) as z.ZodType<MachineFile>;
