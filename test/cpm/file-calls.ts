// Makes BDOS calls one at a time, on a folder of the host.
import { onTestFinished } from 'vitest';
import { HostDrives } from '../../src/cli/files/cpm-drives.js';
import { latin1 } from '../../src/core/bytes.js';
import { CpmMachine } from '../../src/index.js';
import { fakeStreams } from '../cli/in-process.js';
import { filesIn, folderWith } from '../support/command.js';
import { bytes } from '../support/machines.js';

export const [RESET, SELECT, OPEN, CLOSE, SEARCH, NEXT, DELETE, READ, WRITE, MAKE, RENAME] = [
  13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23,
];
export const [LOGIN_VECTOR, ALLOCATION, PROTECT, ATTRIBUTES] = [24, 27, 28, 30];
export const [READ_RANDOM, WRITE_RANDOM, SIZE, SET_RANDOM, RESET_DRIVE, ZERO_FILL] = [33, 34, 35, 36, 37, 40];
export const [READ_ONLY, SYSTEM, EX, S2, RC, MAP, CR, R0] = [9, 10, 12, 14, 15, 16, 32, 33];
export const WILD = 0x3f;

/** One record for each letter. */
export const records = (letters) => [...letters].map((letter) => letter.repeat(128)).join('');

const nameBytes = (name) => {
  const [stem, type = ''] = name.split('.');
  return bytes(stem.padEnd(8) + type.padEnd(3));
};

/** `change` may alter each folder before the BDOS gets it. */
export function disk(files = {}, { tail = [], change = (folder) => folder } = {}) {
  const streams = fakeStreams();
  const root = folderWith(files);
  const drives = new HostDrives(root, []);
  onTestFinished(() => drives.close());
  drives.hearCommandTail(tail);
  const folderOf = (drive, user) => change(drives.folderOf(drive, user));
  // CALL 5, HLT
  const machine = new CpmMachine(Uint8Array.of(0xcd, 5, 0, 0x76), { folderOf, engine: 'exact' });
  const memory = machine.memory.bytes;
  const buffer = memory.subarray(0x80, 0x100);
  let free = 0x1000;

  /** Gives HL. */
  function call(code, de = 0) {
    machine.cpu.setRegisters({ pc: 0x100, sp: 0x8000, c: code, d: de >> 8, e: de & 0xff });
    machine.run();
    return (machine.registers.h << 8) | machine.registers.l;
  }

  /** The bytes of a new FCB, with methods that make calls on it. */
  function fcb(name, drive = 0) {
    const address = free;
    free += 36;
    const self = memory.subarray(address, free);
    self.set([drive, ...nameBytes(name)]);
    const on = (code) => call(code, address);
    const at = (record, code) => {
      self.set([record & 0xff, (record >> 8) & 0xff, record >> 16], R0);
      return on(code);
    };
    return Object.assign(self, {
      call: on,
      /** Writes a record for each letter, and gives the last result. */
      write: (letters) => [...letters].map((letter) => buffer.fill(letter.charCodeAt(0)) && on(WRITE)).at(-1),
      writeAt: (record, letter, code = WRITE_RANDOM) => buffer.fill(letter.charCodeAt(0)) && at(record, code),
      /** A read gives the record's first letter, or else the error. */
      read: () => on(READ) || latin1(buffer)[0],
      readAt: (record) => at(record, READ_RANDOM) || latin1(buffer)[0],
      size() {
        on(SIZE);
        return self[R0] | (self[R0 + 1] << 8) | (self[R0 + 2] << 16);
      },
      closeWithCount(count) {
        self[RC] = count;
        self[S2] = 0;
        return on(CLOSE);
      },
      rename(to) {
        self.set(nameBytes(to), MAP + 1);
        return on(RENAME);
      },
    });
  }

  const after = (code) => (name, drive) => {
    const block = fcb(name, drive);
    block.call(code);
    return block;
  };

  /** The directory entries that a search finds. */
  function found(pattern) {
    const entries = [];
    for (let code = pattern.call(SEARCH); code !== 0xff; code = call(NEXT))
      entries.push(buffer.slice(32 * code, 32 * code + 32));
    return entries;
  }

  return { root, streams, memory, call, fcb, open: after(OPEN), make: after(MAKE), found, files: () => filesIn(root) };
}
