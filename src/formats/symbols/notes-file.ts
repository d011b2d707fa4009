// Reads a notes file. schema/notes.schema.json is made from its schema.

import type * as z from 'zod';
import { InputError } from '../../core/errors.js';
import { address, choice, flag, formatVersion, list, record, text } from '../text/yaml-fields.js';
import { YamlFile } from '../text/yaml-file.js';
import type { Note } from './notes.js';
import { DATA_FORMS } from './notes.js';

const MOST_NOTES = 10_000;
const LONGEST_COMMENT = 1000;

const note = record({
  at: address,
  label: text
    .refine((name) => /^[A-Za-z_?@][\w?@]{0,63}$/.test(name), {
      error: 'a label is letters, digits, _, ? and @, with no digit first',
    })
    .optional(),
  comment: text
    .refine(({ length }) => length <= LONGEST_COMMENT, { error: `a comment has at most ${LONGEST_COMMENT} characters` })
    .optional(),
  code: flag.optional().describe('An instruction begins here.'),
  data: choice([...DATA_FORMS])
    .optional()
    .describe('The bytes from here are data, in this form.'),
  to: address.optional().describe('The last byte of the data.'),
})
  .refine(({ at, to = at }) => to >= at, { error: 'to is below at' })
  .refine(({ to, data }) => to === undefined || data !== undefined, { error: 'to goes with data' })
  .refine(({ code, data }) => !(code && data), { error: 'a place is code or data, not both' });

export const notesSchema: z.ZodType<{ notes?: Note[] }> = record({
  version: formatVersion(1).optional(),
  notes: list(note, MOST_NOTES).optional(),
});

export function readNotesFile(source: string | Uint8Array, file?: string): Note[] {
  const yaml = new YamlFile(source, notesSchema, file);
  const { notes = [] } = yaml.value;
  const seen = new Set<string>();
  for (const [n, { label }] of notes.entries()) {
    if (label === undefined) continue;
    if (seen.has(label.toUpperCase()))
      throw new InputError(`the label ${label} is given twice`, yaml.placeOf(['notes', n, 'label']));
    seen.add(label.toUpperCase());
  }
  return notes;
}
