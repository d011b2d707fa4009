// The files of a diskette, whichever system wrote them.

import { InputError } from '../../core/errors.js';
import { CpmVolume } from './cpm-files.js';
import type { Diskette } from './diskette.js';
import { IsisVolume } from './isis-files.js';

export interface Volume {
  readonly system: 'ISIS-II' | 'CP/M';
  readonly freeBytes: number;
  list(): { name: string; size: number }[];
  read(name: string): Uint8Array;
  /** Adds a file, or replaces the one of that name. The diskette changes once, or not at all. */
  write(name: string, data: Uint8Array): void;
}

/** An empty diskette is CP/M's, since ISIS-II needs a directory laid down first. */
export function findVolume(diskette: Diskette): Volume | undefined {
  if (IsisVolume.recognizes(diskette)) return new IsisVolume(diskette);
  return CpmVolume.recognizes(diskette) ? new CpmVolume(diskette) : undefined;
}

export function openVolume(diskette: Diskette): Volume {
  const volume = findVolume(diskette);
  if (!volume) throw new InputError('this diskette has no ISIS-II or CP/M directory that can be read');
  return volume;
}
