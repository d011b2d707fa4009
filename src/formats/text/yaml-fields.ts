// The kinds of value that machine files and scenarios are made of, each with a message that says how to write it.
import * as z from 'zod';
import { InputError } from '../../core/errors.js';
import { listOf, parseHexNumber, quote } from '../../core/text-format.js';
import { parseTime } from '../../core/time.js';

const spellings = new Map<string, string>();

/** Drops case and separators. A leading minus is a sign, and stays. */
function squeeze(word: string): string {
  return word.toLowerCase().replace(/(?<!^)-|[_ ]|(?<=[a-z])\//g, '');
}

/** A key as our schemas spell it, whatever its case. */
export function canonicalWord(word: string): string {
  return spellings.get(squeeze(word)) ?? word;
}

/** A mapping with these keys and no others. */
export function record<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  for (const key of keys) spellings.set(squeeze(key), key);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key ${quote(issue.keys[0])}; the keys here are ${listOf(keys, 'and')}`
        : `expected keys and values, such as "${keys[0]}: ..."`,
  });
}

/** A mapping whose `type` picks its other keys. */
export function typed<const Kinds extends readonly [z.ZodObject, ...z.ZodObject[]]>(
  kinds: Kinds,
): z.ZodType<z.output<Kinds[number]>> {
  const names = kinds.map((kind) => (kind.shape.type as z.ZodLiteral<string>).value);
  const respell = (value: unknown): unknown =>
    typeof value === 'object' && value !== null && 'type' in value
      ? { ...value, type: spell(value.type, names) }
      : value;
  return z.preprocess(
    respell,
    z.discriminatedUnion('type', kinds, { error: `the type must be ${listOf(names)}` }),
  ) as z.ZodType<z.output<Kinds[number]>>;
}

function spell(value: unknown, names: readonly (string | number)[]): unknown {
  const isWord = typeof value === 'string' || typeof value === 'number';
  return names.find((name) => isWord && squeeze(String(name)) === squeeze(String(value))) ?? value;
}

export function choice<const Names extends readonly (string | number)[]>(names: Names): z.ZodType<Names[number]> {
  const error = ({ input }: { input?: unknown }): string =>
    `must be ${listOf(names)}${typeof input === 'object' ? '' : `, not ${quote(String(input))}`}`;
  // To an editor, a part number with no quotes is a number.
  const spelled = [...new Set(names.flatMap((name) => (/^\d+$/.test(String(name)) ? [name, Number(name)] : [name])))];
  return z.preprocess((value) => spell(value, names), z.literal(spelled, { error }));
}

/** A list; one item may stand alone. */
export function list<Item extends z.ZodType>(item: Item, most = 64): z.ZodType<z.output<Item>[]> {
  const items = z.array(item).max(most, { error: `at most ${most} are allowed` });
  return z.preprocess((value) => (Array.isArray(value) || value === undefined ? value : [value]), items);
}

export const text: z.ZodType<string> = z
  .union([z.string(), z.number(), z.boolean()], { error: 'expected text' })
  .transform(String);

export const flag: z.ZodType<boolean> = z.preprocess(
  (value) => {
    if (/^(yes|on|true)$/i.test(String(value))) return true;
    return /^(no|off|false)$/i.test(String(value)) ? false : value;
  },
  z.boolean({ error: 'must be true or false' }),
);

export function amount(least: number, most: number, whole = true): z.ZodType<number> {
  const error = `must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}`;
  const number = (whole ? z.int({ error }) : z.number({ error })).min(least, { error }).max(most, { error });
  return z.preprocess(
    (value) => (typeof value === 'string' && /^\d+(\.\d+)?$/.test(value) ? Number(value) : value),
    number,
  );
}

/** A value that `parse` makes sense of, or refuses with an InputError. */
export function parsed<From, To>(from: z.ZodType<From>, parse: (value: From) => To): z.ZodType<To> {
  return from.transform((value, context) => {
    try {
      return parse(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: 'custom', message: error.reason, input: value });
      return z.NEVER;
    }
  });
}

/** A bare number is refused, since YAML reads 1E00 as 1, and nothing tells 4000 from 4000H. */
export function hexUpTo(most: number): (written: string) => number {
  return (written) => {
    const value = parseHexNumber(written);
    if (value === undefined) {
      const example = /^[\da-f]{1,4}$/i.test(written) ? written.toUpperCase() : '4000';
      throw new InputError(`${quote(written)} does not say that it is hex; write ${example}H or 0x${example}`);
    }
    if (value > most) throw new InputError(`${written} is above ${most.toString(16).toUpperCase()}H`);
    return value;
  };
}

export const address: z.ZodType<number> = parsed(text, hexUpTo(0xffff));
export const port: z.ZodType<number> = parsed(text, hexUpTo(0xff));
export const time: z.ZodType<number> = parsed(text, parseTime);

/** The `version` key of a stored format. */
export function formatVersion(current: number): z.ZodType<number> {
  const error = `this sbc80 reads version ${current} of the format; a later version needs a later sbc80`;
  // In quotes, or as 1.0, it comes as text.
  return z.preprocess((value) => (typeof value === 'string' ? Number(value) : value), z.literal(current, { error }));
}
