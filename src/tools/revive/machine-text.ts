// Writes settings as a machine file, with the evidence for each in a comment.

import { addressH, byteH } from '../../core/text-format.js';
import { formatTime } from '../../core/time.js';
import { sourceNumber } from '../../toolchain/disasm/instruction-text.js';
import type { Conclusion } from './settings.js';
import { LIST_KEYS } from './settings.js';

const ADDRESS_KEYS = ['base', 'size'];

function scalar(key: string, value: unknown, isMemory: boolean): string {
  if (Array.isArray(value)) return `[${value.map((byte) => sourceNumber(byte, 2)).join(', ')}]`;
  if (typeof value === 'object') return flow(value as Record<string, unknown>);
  if (typeof value === 'string') return /^\d+$/.test(value) ? `"${value}"` : value;
  if (key === 'every') return formatTime(Number(value)).replace(' ', '');
  if (isMemory && ADDRESS_KEYS.includes(key)) return addressH(Number(value));
  if (key === 'closed') return sourceNumber(Number(value), 2);
  return key === 'base' ? byteH(Number(value)) : String(value);
}

function flow(mapping: Record<string, unknown>): string {
  const isMemory = String(mapping.type).startsWith('SBC-');
  return `{ ${Object.entries(mapping)
    .map(([key, value]) => `${key}: ${scalar(key, value, isMemory)}`)
    .join(', ')} }`;
}

/** A key with dots in it, such as rom.sockets, is a path. */
export function machineText(settings: readonly Conclusion[]): string {
  const lines = [
    '# Made by sbc80 revive. Each setting has its evidence, and what cannot be known is marked as a guess.',
    'version: 1',
  ];
  let open: string[] = [];
  for (const key of new Set(settings.map((setting) => setting.key))) {
    const path = key.split('.');
    const indent = '  '.repeat(path.length);
    const own = settings.filter((setting) => setting.key === key);
    const isScalar = !LIST_KEYS.includes(key) && typeof own[0].value === 'string';
    if (!isScalar) lines.push(...path.flatMap((name, n) => (open[n] === name ? [] : [`${'  '.repeat(n)}${name}:`])));
    open = path;
    for (const { value, why, isGuess } of own) {
      lines.push(`${isScalar ? '' : indent}# ${isGuess ? 'guess: ' : ''}${why}`);
      if (isScalar) lines.push(`${key}: ${value}`);
      else if (LIST_KEYS.includes(key)) lines.push(`${indent}- ${scalar(key, value, false)}`);
      else
        lines.push(...Object.entries(value).map(([name, inner]) => `${indent}${name}: ${scalar(name, inner, false)}`));
    }
  }
  return `${lines.join('\n')}\n`;
}
