// Tells a damaged record of Intel HEX or S-records from a title, a comment or a monitor's dialogue.

/** In both formats a record is a mark, then hex digits: a count, more bytes, and a checksum. */
export interface RecordFormat {
  /** A global pattern for the mark that begins a record. */
  marks: RegExp;
  /** How many bytes follow the mark, beyond those that the count covers. */
  uncounted: number;
  /** What all those bytes add up to. */
  sum: number;
  /** How the digits of every record begin. */
  head: RegExp;
}

const SHORTEST_RECORD = 8;
const LONGEST_RECORD = 520;
const LONGEST_IN_TITLE = 20;
const COUNT_DIGITS = 2;
const HEX_DIGITS = '0123456789ABCDEF';
/** A line that is nothing but digits, or the letters that OCR puts for 0 and 1, after at most two other characters. */
const ONLY_DIGITS = /^\S{0,2}[0-9a-fA-FOoIl]{10,520}$/;

/** Whether these digits are a whole record, with the right count and checksum. */
export function isValidRecord(digits: string, format: RecordFormat): boolean {
  if (digits.length < SHORTEST_RECORD || digits.length !== lengthByCount(digits, format)) return false;
  let sum = 0;
  for (let at = 0; at < digits.length; at += 2) sum += Number(`0x${digits.slice(at, at + 2)}`);
  return sum % 0x100 === format.sum;
}

/** How many digits a record has, going by its count. NaN if the count is not hex. */
export function lengthByCount(digits: string, { uncounted }: RecordFormat): number {
  return 2 * (Number(`0x${digits.slice(0, 2)}`) + uncounted);
}

/** Whether some text that is not a record has the remains of one in it. */
export function hasDamagedRecord(text: string, format: RecordFormat): boolean {
  if (ONLY_DIGITS.test(text) || hasLostItsMark(text, format)) return true;
  for (const { index, 0: mark } of text.matchAll(format.marks)) {
    const from = index + mark.length;
    const [digits] = /^[0-9a-f]*.?[0-9a-f]*/i.exec(text.slice(from, from + LONGEST_RECORD)) ?? [''];
    if (isOneErrorFromRecord(digits.trimEnd(), format)) return true;
  }
  return false;
}

/** The count and the checksum still agree, which text does not do by chance. A row of zeros is no record. */
export function hasLostItsMark(text: string, format: RecordFormat): boolean {
  for (const [run] of text.matchAll(/[0-9a-f]{8,}/gi)) {
    // The mark may have become a digit, or two.
    const candidates = [run, run.slice(1), run.slice(2)];
    if (/[^0]/.test(run) && candidates.some((digits) => isValidRecord(digits, format))) return true;
  }
  return false;
}

/** One character is wrong, lost or added. */
function isOneErrorFromRecord(digits: string, format: RecordFormat): boolean {
  if (digits.length < SHORTEST_RECORD - 1) return false;
  const hasItsLength = Math.abs(digits.length - lengthByCount(digits, format)) <= 1;
  // A date in a title can have the right length by chance, so a short record must also be one that can be repaired.
  if (hasItsLength && digits.length > LONGEST_IN_TITLE) return true;
  const places = hasItsLength ? digits.length + 1 : COUNT_DIGITS + 1;
  for (let at = 0; at < places; at++) {
    const [before, from] = [digits.slice(0, at), digits.slice(at)];
    const repairs = [...HEX_DIGITS].flatMap((digit) => [before + digit + from, before + digit + from.slice(1)]);
    if ([...repairs, before + from.slice(1)].some((one) => format.head.test(one) && isValidRecord(one, format)))
      return true;
  }
  return false;
}
