// Checks a configuration from a caller that has no compiler to do it. Only choices and missing keys are looked for,
// since the parts themselves refuse a number or a pin that makes no sense.

import { InputError } from '../../core/errors.js';
import { describeValue, listOf } from '../../core/text-format.js';
import type { MachineConfig } from './machine-config.js';
import { LIBRARY_SETTINGS } from './machine-schema.js';
import type { Setting, Settings } from './setting.js';

export function validateConfig(config: MachineConfig): void {
  validate(LIBRARY_SETTINGS, config, 'config');
}

function validate(setting: Setting, value: unknown, path: string): void {
  if (setting.kind === 'choice') {
    expectOneOf(setting.values, value, path);
  } else if (setting.kind === 'list' && isCheckedList(setting.item)) {
    if (!Array.isArray(value)) refuse(path, 'a list', value);
    for (const [n, item] of value.entries()) validate(setting.item, item, `${path}[${n}]`);
  } else if (setting.kind === 'record') {
    const given = fieldsOf(value, path);
    const names = Object.keys(setting.keys);
    if (setting.closed) for (const key of Object.keys(given)) expectOneOf(names, key, `a key of ${path}`);
    for (const key of names) if (given[key] !== undefined) validate(setting.keys[key], given[key], `${path}.${key}`);
  } else if (setting.kind === 'typed') {
    validateTyped(setting.types, fieldsOf(value, path), path);
  }
}

/** Of the lists of records, only faults have choices in them. */
function isCheckedList(item: Setting): boolean {
  if (item.kind === 'record') return Object.values(item.keys).some(({ kind }) => kind === 'choice');
  return item.kind === 'choice' || item.kind === 'typed';
}

function validateTyped(types: Settings, given: Record<string, unknown>, path: string): void {
  const isUsersOwn = 'attach' in given;
  if (isUsersOwn) return;
  expectOneOf(Object.keys(types), given.type, `${path}.type`);
  const setting = types[String(given.type)];
  const required = setting.kind === 'record' ? setting.required : [];
  const missing = required.filter((key) => given[key] === undefined);
  if (missing.length > 0) throw new InputError(`${path}, of type ${given.type}, needs ${listOf(missing, 'and')}`);
}

/** A part's number may be written without quotes. */
function expectOneOf(names: readonly (string | number)[], value: unknown, path: string): void {
  const matches = (name: string | number): boolean =>
    name === value || (typeof value === 'number' && name === String(value));
  if (!names.some(matches)) refuse(path, listOf(names), value);
}

function fieldsOf(value: unknown, path: string): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse(path, 'an object', value);
  return value as Record<string, unknown>;
}

function refuse(path: string, wanted: string, value: unknown): never {
  throw new InputError(`${path} must be ${wanted}, not ${describeValue(value)}`);
}
