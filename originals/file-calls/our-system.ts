// Our BDOS, on a temporary folder of the host, put together as `sbc80 cpm` does it.

import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HostDrives } from '../../src/cli/files/cpm-drives.js';
import { InputError } from '../../src/core/errors.js';
import { CpmMachine } from '../../src/cpm/cpm-machine.js';
import { DRIVE_LETTERS } from '../../src/cpm/drives.js';
import { assemble, flatten } from '../../src/index.js';
import type { FileLeft, StartingFile, System } from './sequence.js';
import { contentsOf, pathOf } from './sequence.js';

const MAILBOX = 0x200;
/** For each key, makes the call whose C and DE are in the mailbox, and leaves A, B and HL there. */
const CALLER = `
        ORG   100H
NEXT:   MVI   C,3
        CALL  5
        LHLD  ${MAILBOX + 2}
        XCHG
        LDA   ${MAILBOX}
        MOV   C,A
        CALL  5
        SHLD  ${MAILBOX + 2}
        MOV   L,A
        MOV   H,B
        SHLD  ${MAILBOX}
        JMP   NEXT
`;

export class OurSystem implements System {
  private readonly root = mkdtempSync(join(tmpdir(), 'sbc80-file-calls-'));
  private readonly drives: HostDrives;
  private readonly machine: CpmMachine;

  constructor(files: readonly StartingFile[]) {
    for (const file of files) {
      const folder = file.drive === 0 ? this.root : join(this.root, DRIVE_LETTERS[file.drive]);
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, file.name), contentsOf(file));
      if (file.readOnly) chmodSync(join(folder, file.name), 0o444);
    }
    this.drives = new HostDrives(this.root, []);
    const folderOf = this.drives.folderOf.bind(this.drives);
    this.machine = new CpmMachine(flatten(assemble(CALLER)), { folderOf, engine: 'exact' });
  }

  call(code: number, de: number): ReturnType<System['call']> {
    this.write(MAILBOX, [code, 0, de & 0xff, de >> 8]);
    this.machine.press(0);
    // The command's notes about its folders would bury the report.
    const { write } = process.stderr;
    process.stderr.write = (): boolean => true;
    try {
      this.machine.run();
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    } finally {
      process.stderr.write = write;
    }
    const [a, b, l, h] = this.read(MAILBOX, 4);
    return { a, b, hl: (h << 8) | l };
  }

  read(address: number, length: number): Uint8Array {
    return this.machine.memory.bytes.slice(address, address + length);
  }

  write(address: number, bytes: ArrayLike<number>): void {
    this.machine.memory.bytes.set(bytes, address);
  }

  finish(): Map<string, FileLeft> {
    this.drives.close();
    const files = new Map<string, FileLeft>();
    for (const path of readdirSync(this.root, { recursive: true, encoding: 'utf8' })) {
      const stats = statSync(join(this.root, path));
      if (!stats.isFile()) continue;
      const [, letter = 'A', user, name] = /^(?:([A-P])(\d*)[/\\])?(.*)$/.exec(path) ?? [];
      files.set(pathOf(DRIVE_LETTERS.indexOf(letter), Number(user ?? 0), name), {
        bytes: readFileSync(join(this.root, path)),
        readOnly: (stats.mode & 0o222) === 0,
      });
    }
    rmSync(this.root, { recursive: true });
    return files;
  }
}
