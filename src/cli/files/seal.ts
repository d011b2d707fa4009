// A disassembly is source, and people go on to edit it. A checksum in its last line shows that nobody has done so yet.

import { crc32, latin1 } from '../../core/bytes.js';

const SEAL_LENGTH = sealFor(new Uint8Array()).length;

function sealFor(body: Uint8Array): string {
  return `; sbc80 disasm replaces this file only while it is unchanged. CRC-32 ${crc32(body)}\n`;
}

export function sealed(source: string): string {
  return source + sealFor(new TextEncoder().encode(source));
}

export function isSealed(bytes: Uint8Array): boolean {
  const end = latin1(bytes.subarray(-SEAL_LENGTH));
  return end.startsWith('; sbc80') && end === sealFor(bytes.subarray(0, -SEAL_LENGTH));
}
