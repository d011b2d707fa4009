// A file as the editor shows it, and back to bytes.

import { isTextName, kindByName } from '../../formats/file-kind.js';
import { decodeText, isUtf8, UNKNOWN_CHARACTER } from '../../formats/text/text-decoding.js';
import { textBytes } from './project.js';

/** The code page of an old file is unknown. This one maps all 256 bytes, so they are written back unchanged. */
const LEGACY = new TextDecoder('windows-1252');
const LEGACY_CHARACTERS = LEGACY.decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));

export interface EditableText {
  text: string;
  encode(text: string): Uint8Array;
}

/** A file of a kind that we do not know is shown if it is empty or plain text. */
export function isEditable(name: string, bytes: Uint8Array): boolean {
  if (kindByName(name) !== undefined) return isTextName(name);
  return !bytes.some((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x1a));
}

function encodeLegacy(text: string): Uint8Array {
  const bytes = Array.from(text, (char) => LEGACY_CHARACTERS.indexOf(char));
  return bytes.includes(-1) ? textBytes(text) : Uint8Array.from(bytes);
}

/** A file that cannot be decoded is still shown. The build says what is wrong with it. */
function decode(bytes: Uint8Array): EditableText {
  try {
    const text = decodeText(bytes);
    const isLegacy = text.includes(UNKNOWN_CHARACTER) && !isUtf8(bytes);
    return isLegacy ? { text: decodeText(LEGACY.decode(bytes)), encode: encodeLegacy } : { text, encode: textBytes };
  } catch {
    return { text: LEGACY.decode(bytes), encode: encodeLegacy };
  }
}

/** A file whose lines end in CR LF, as CP/M and ISIS need, keeps them. */
export function editableText(bytes: Uint8Array): EditableText {
  const { text, encode } = decode(bytes);
  const hasCrLf = bytes[bytes.indexOf(0x0a) - 1] === 0x0d;
  return { text, encode: (edited) => encode(hasCrLf ? edited.replaceAll('\n', '\r\n') : edited) };
}
