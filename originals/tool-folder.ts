// The folder in which the user keeps the original tools, as loose files or on diskettes.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../src/core/errors.js';
import { readDiskImage } from '../src/formats/disks/disk-image.js';
import type { Diskette } from '../src/formats/disks/diskette.js';
import { findVolume, openVolume } from '../src/formats/disks/volume.js';

export class ToolFolder {
  constructor(private readonly path: string) {}

  file(name: string): Uint8Array {
    const loose = readdirSync(this.path).find((other) => other.toUpperCase() === name);
    return loose ? readFileSync(join(this.path, loose)) : openVolume(this.disketteWith(name)).read(name);
  }

  /** A copy in memory, so that nothing is written to the user's file. */
  disketteWith(name: string): Diskette {
    for (const diskette of this.diskettes())
      if (
        findVolume(diskette)
          ?.list()
          .some((file) => file.name === name)
      )
        return diskette;
    throw new InputError(`no diskette here has ${name}`, { file: this.path });
  }

  *diskettes(): Generator<Diskette> {
    for (const name of readdirSync(this.path).sort())
      if (/\.(dsk|img|imd)$/i.test(name)) yield readDiskImage(readFileSync(join(this.path, name)), name);
  }
}
