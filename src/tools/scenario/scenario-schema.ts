// The keys of a scenario file.

import * as z from 'zod';
import { choice, flag, formatVersion, list, record, text, time } from '../../formats/text/yaml-fields.js';
import { DIALECTS } from '../../toolchain/asm/dialects.js';

const anyPlaces = z.record(z.string(), list(text, 4096), {
  error: 'expected places and their values, such as { A: 5 }',
});
const places = anyPlaces
  .refine((given) => Object.keys(given).length > 0, { error: 'name at least one place, such as { A: 5 }' })
  .refine((given) => Object.values(given).every((values) => values.length > 0), { error: 'each place needs a value' });

const bytes = z.array(text);

export const ACTIONS = [
  'type',
  'press',
  'send',
  'expect',
  'wait',
  'set',
  'await',
  'check',
  'reach',
  'tape',
  'reset',
] as const;

const step = record({
  type: text.describe('Keys to type.'),
  press: text.describe('Keys to press as by hand, whatever is being printed.'),
  send: z
    .union([text, bytes, record({ file: text })], { error: 'expected text, a list of bytes, or { file: NAME }' })
    .describe('Text, bytes or a file, to go back to back at the baud rate.'),
  expect: z.union([text, bytes], { error: 'expected text, or a list of bytes' }).describe('Text or bytes to wait for.'),
  wait: time.describe('Time to let pass.'),
  set: places.describe('Registers, memory, pins or devices to change.'),
  await: places.describe('Registers, memory, pins or devices to wait for.'),
  check: places.describe('Registers, memory, pins or devices as they must be now.'),
  reach: text.describe('An address or a symbol to run to.'),
  tape: text.describe("A file for the Teletype's reader."),
  reset: flag,
  within: time.describe('The latest that it may happen. 10 s unless given.'),
  after: time.describe('The earliest that it may happen.'),
  since: text.describe('The mark that those two count from, in place of the step before.'),
  mark: text.describe('A name for the moment at which this step ends.'),
})
  .partial()
  .refine((given) => ACTIONS.every((action) => !(action in given) || given[action] !== undefined), {
    error: 'a key of this step has no value. Put text that begins with # in quotes',
  })
  .refine(
    (given) => {
      const actions = ACTIONS.filter((action) => action in given).length;
      return actions === 1 || (actions === 0 && given.mark !== undefined);
    },
    {
      error: `a step needs exactly one of ${ACTIONS.join(', ')}`,
    },
  )
  .refine(
    (given) =>
      (given.within ?? given.after ?? given.since) === undefined ||
      (given.expect ?? given.await ?? given.reach) !== undefined,
    {
      error: 'within, after and since go with expect, await or reach',
    },
  )
  .refine(({ after = 0, within = after }) => after <= within, {
    error: 'after is later than within, so nothing could pass',
  })
  .refine((given) => given.expect?.length !== 0, { error: 'there is no text to expect' });

/** A scenario. schema/scenario.schema.json is made from this. */
export const scenarioSchema = record({
  version: formatVersion(1).optional(),
  name: text.optional(),
  machine: text.optional().describe('A machine file.'),
  program: list(text, 1000).optional().describe('FILE.hex, FILE.asm or FILE.bin@ADDRESS; or several to link.'),
  dialect: choice(DIALECTS).optional().describe('Of every source.'),
  rom: text.optional().describe('Firmware, in place of the monitor.'),
  boot: list(text, 4).optional().describe('Diskettes for the disk system. Their files are never changed.'),
  symbols: list(text).optional().describe('Symbol files, located files, z88dk maps and PL/M listings.'),
  strict: flag.optional().describe('True makes any warning a failure.'),
  secondRun: flag
    .optional()
    .describe('False turns off the second run with slow typing, which a failure otherwise gets.'),
  steps: list(step, 10_000).refine((steps) => steps.length > 0, { error: 'a scenario needs at least one step' }),
});

export type Step = z.output<typeof step>;
