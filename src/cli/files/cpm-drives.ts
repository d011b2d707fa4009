// Where on the host each drive and user area of `sbc80 cpm` is. docs/cpm.md gives the rules.

import { lstatSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { latin1 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { quote } from '../../core/text-format.js';
import { DRIVE_LETTERS } from '../../cpm/drives.js';
import type { CpmFolder } from '../../cpm/folder.js';
import { OverlayFolder } from '../../cpm/overlay-folder.js';
import { sayOnce } from '../terminal/messages.js';
import { HostFolder } from './cpm-folder.js';
import { attempt } from './file-system.js';

/** A letter and a colon, but not the end of a device's name, such as CON:. */
const NAMED_DRIVE = /(?<![A-Z])([B-P]):/gi;
/** ASM takes its drives as the file's type, as in HELLO.BBZ, and MAC as options, as in $AB. These find the source's drive. */
const ASSEMBLER_DRIVES = /^\w+\.([A-P])[A-PZ][A-PXZ]$|^\$?[AL]([B-P])$/i;

export class HostDrives {
  /** By the names that folders have, such as B and A5. */
  private readonly areas = new Map<string, CpmFolder>();
  private readonly overlays = new Map<string, OverlayFolder>();
  /** By their real paths, since two drives may be given one folder. */
  private readonly folders = new Map<string, HostFolder>();
  private readonly named = new Set<string>();
  private lastKeys = '';

  /** `assignments` are such as `B=src`. */
  constructor(
    private readonly root: string,
    assignments: readonly string[],
  ) {
    this.areas.set('A', this.existing(root));
    for (const assignment of assignments) {
      const [, area, folder] = /^([A-P](?:[1-9]\d?)?):?=(.+)$/i.exec(assignment) ?? [];
      if (area === undefined)
        throw new InputError(`--drive takes a letter from A to P and a folder, as in B=src, not ${quote(assignment)}`);
      this.areas.set(area.toUpperCase(), this.existing(folder));
    }
  }

  folderOf(drive: number, user: number): CpmFolder {
    const area = DRIVE_LETTERS[drive] + (user || '');
    const folder = this.areas.get(area) ?? this.open(area, user);
    this.areas.set(area, folder);
    return folder;
  }

  hearCommandTail(tail: readonly string[]): void {
    this.noteText(tail.join(' '));
    for (const word of tail.flatMap((words) => words.split(' '))) {
      const [, source, option] = ASSEMBLER_DRIVES.exec(word) ?? [];
      if (source ?? option) this.name(source ?? option);
    }
  }

  hearKeys(keys: Uint8Array): void {
    const text = this.lastKeys + latin1(keys);
    this.noteText(text);
    this.lastKeys = text.slice(-2);
  }

  close(): void {
    for (const folder of this.folders.values()) folder.close();
  }

  private noteText(text: string): void {
    for (const [, letter] of text.matchAll(NAMED_DRIVE)) this.name(letter);
  }

  /** Instructions for CP/M programs often say B:FILE for a file that is here in the one folder. */
  private name(letter: string): void {
    this.named.add(letter.toUpperCase());
    for (const [area, overlay] of this.overlays) overlay.showsBelow = this.named.has(area);
  }

  private open(area: string, user: number): CpmFolder {
    const path = join(this.root, area);
    const isFolder = attempt(
      'read it',
      path,
      () => readdirSync(this.root).includes(area) && lstatSync(path).isDirectory(),
    );
    const own = isFolder ? this.existing(path) : this.keep(path, new HostFolder(path, true));
    if (user > 0) return own;
    const overlay = new OverlayFolder(own, this.existing(this.root), (file) =>
      sayOnce(
        this.named.has(area)
          ? `note: drive ${area}: has no ${file} of its own, so it shows that of A:`
          : `note: drive ${area}: has no ${file}, but A: has. To make them one drive, add --drive ${area}=${this.root}`,
      ),
    );
    this.existing(this.root).losing.listen((file) => overlay.keepIfSeen(file));
    overlay.showsBelow = this.named.has(area);
    this.overlays.set(area, overlay);
    return overlay;
  }

  private existing(folder: string): HostFolder {
    const real = attempt('read it', folder, () => realpathSync(folder));
    return this.folders.get(real) ?? this.keep(real, new HostFolder(folder));
  }

  private keep(path: string, folder: HostFolder): HostFolder {
    this.folders.set(path, folder);
    return folder;
  }
}
