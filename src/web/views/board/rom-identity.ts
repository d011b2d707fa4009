// What is in a ROM socket, in a few words.

import type { RomReport } from '../../../hardware/roms/rom-report.js';

export function identityOf({ known }: RomReport, file: string | undefined): string {
  const names = [...new Set(known.map(({ name, note }) => (note ? `${name} (${note})` : name)))];
  if (file === undefined) return names.join(' and ') || "the project's firmware";
  return `${file}, ${names.join(' and ') || 'which is no image that we know'}`;
}
