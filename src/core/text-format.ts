// Numbers, lists and quotations as messages write them.

/** Upper-case hex digits, with no suffix. */
export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** A byte or a port as the manual writes it: `ECH`. */
export function byteH(value: number): string {
  return `${hex(value, 2)}H`;
}

/** An address as the manual writes it: `3C00H`. */
export function addressH(value: number): string {
  return `${hex(value, 4)}H`;
}

export function rangeH(start: number, size: number): string {
  return `${addressH(start)}-${addressH(start + size - 1)}`;
}

/** Reads `4000H` or `0x4000`. A bare number has no stated radix, and gives undefined. */
export function parseHexNumber(text: string): number | undefined {
  const match = /^(?:0x([0-9a-f]{1,8})|([0-9a-f]{1,8})h)$/i.exec(text.trim());
  return match ? Number.parseInt(match[1] ?? match[2], 16) : undefined;
}

/** Text from a user or the board, made safe for a terminal: control characters are spelled out. */
export function printable(text: string): string {
  const names: Record<string, string> = { '\r': '\\r', '\n': '\\n', '\t': '\\t' };
  return text.replace(/\p{Cc}/gu, (char) => names[char] ?? `\\x${hex(char.charCodeAt(0), 2)}`);
}

/** A short, safe quotation for a message. */
export function quote(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}...` : text)}"`;
}

export function listOf(items: readonly (string | number)[], joint = 'or'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${joint} ${items.at(-1)}`;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en-US')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Reads `5`, `0FH`, `0x0F` or `1010B`. */
export function parseNumber(text: string): number | undefined {
  if (/^\d+$/.test(text)) return Number(text);
  return /^[01]+b$/i.test(text) ? Number.parseInt(text, 2) : parseHexNumber(text);
}

/** For a message about a value of the wrong type. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Promise) return 'a promise';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
