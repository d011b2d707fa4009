// One line of a memory dump, in the forms that monitors, debuggers and hex editors print.

/** An address, and then bytes. */
const ROW = /^\s*(?:0x|\$)?([0-9a-f]{4,8})H?(?:\s*[:=]\s*|\s+)([0-9a-f]{2}(?![0-9a-z]).*)$/i;
/** xxd runs two bytes together. */
const XXD_ROW = /^([0-9a-f]{8}): ((?:[0-9a-f]{4} ?)+(?:[0-9a-f]{2})?)(?: {2}(.*))?$/i;
/** MS-DOS's DEBUG puts a segment first, and leaves three blanks for each byte of the row that was not asked for. */
const DEBUG_ROW = /^([0-9a-f]{4}):([0-9a-f]{4}) {1,2}((?: {3})*)([0-9a-f]{2}(?![0-9a-z]).*)$/i;
/** hexdump and od end with the address after the last byte. */
const END_ADDRESS = /^[0-9a-f]{6,8}$/i;
/** The numbers of the columns, as HxD and others print them. */
const HEADING = /^\s*(?:(?:offset|addr)\S*\s+)?00 01 02 03 04 05 06 07\b/i;
const BYTE = /([0-9a-f]{2})(?:[ \t-]+|$)/iy;
const SEVERAL_BYTES = /(^|\s)([0-9a-f]{2}\s+){3}[0-9a-f]{2}(\s|$)|(^|\s)([0-9a-f]{4} ){3}[0-9a-f]{4}\s/i;
const LONGEST_ROW = 512;

export interface Row {
  /** As it is written, since it may not be in hex. */
  address: string;
  segment?: string;
  /** How many bytes after that address the first one is. */
  skipped: number;
  /** Undefined if the row is damaged. Empty for the address that ends a dump. */
  bytes: number[] | undefined;
}

export function parseRow(line: string): Row | undefined {
  const text = line.slice(0, LONGEST_ROW).trimEnd();
  const rowOf = (address: string, bytes: string): Row => ({
    address,
    skipped: 0,
    bytes: line.length > LONGEST_ROW ? undefined : bytesIn(bytes),
  });
  if (END_ADDRESS.test(text.trim())) return rowOf(text.trim(), '');
  const debug = DEBUG_ROW.exec(text);
  if (debug) return { ...rowOf(debug[2], debug[4]), segment: debug[1], skipped: debug[3].length / 3 };
  const xxd = XXD_ROW.exec(text);
  if (xxd) {
    const row = rowOf(xxd[1], xxd[2].replace(/[0-9a-f]{2}/gi, '$& '));
    return xxd[3] === undefined || isTextOf(row.bytes ?? [], xxd[3]) ? row : { ...row, bytes: undefined };
  }
  const plain = ROW.exec(text);
  return plain ? rowOf(plain[1], plain[2]) : undefined;
}

/** Whether a line that is not a row has the bytes of one. */
export function hasBytes(line: string): boolean {
  return !HEADING.test(line) && SEVERAL_BYTES.test(line.slice(0, LONGEST_ROW));
}

/** The bytes may be followed by the same bytes as text, which may itself look like hex. */
function bytesIn(text: string): number[] | undefined {
  const bytes: number[] = [];
  let at = 0;
  for (;;) {
    const rest = text.slice(at);
    if (rest === '' || (bytes.length > 0 && isTextOf(bytes, rest))) return bytes;
    BYTE.lastIndex = at;
    const match = BYTE.exec(text);
    if (!match) return text.endsWith('  ', at) && isCodePageTextOf(bytes, rest) ? bytes : undefined;
    bytes.push(Number.parseInt(match[1], 16));
    at = BYTE.lastIndex;
  }
}

function isTextOf(bytes: readonly number[], column: string): boolean {
  const shown = bytes.filter((byte) => byte !== 0x20);
  const matches = (text: string): boolean => {
    const chars = text.replace(/\s/g, '');
    const fits = (byte: number, n: number): boolean =>
      chars[n] === '.' || chars[n].toUpperCase() === String.fromCharCode(byte & 0x7f).toUpperCase();
    return chars.length === shown.length && shown.every(fits);
  };
  return matches(column) || (/^([|*]).*\1$|^>.*<$/.test(column) && matches(column.slice(1, -1)));
}

/** A Windows editor shows bytes above 7FH in its code page, so only the ASCII characters can be compared. */
function isCodePageTextOf(bytes: readonly number[], column: string): boolean {
  const ascii = (text: string): string => text.replace(/[^!-~]|\./g, '');
  return bytes.some((byte) => byte > 0x7f) && ascii(column) === ascii(String.fromCharCode(...bytes));
}
