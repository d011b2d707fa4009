// Each BDOS and BIOS function, with the results that the CP/M 2.2 manual gives. The disk is a folder in memory.
import { describe, expect, test } from 'vitest';
import { BdosConsole } from '../../src/cpm/bdos-console.js';
import { OverlayFolder } from '../../src/cpm/overlay-folder.js';
import { CpmMachine, flatten, milliseconds } from '../../src/index.js';
import { bytes, code } from '../support/machines.js';

const textOf = (data) => String.fromCharCode(...data);

/** `files` has the text of each file. One whose type is RO is read-only. */
function folderOf(files) {
  return {
    list: () =>
      Object.entries(files).map(([name, text]) => ({ name, size: text.length, readOnly: name.endsWith('.RO') })),
    read: (name, offset, length) => (name in files ? bytes(files[name].slice(offset, offset + length)) : undefined),
    write(name, offset, data) {
      if (!(name in files)) return false;
      files[name] =
        files[name].padEnd(offset, '\0').slice(0, offset) + textOf(data) + files[name].slice(offset + data.length);
      return true;
    },
    create(name) {
      files[name] = '';
      return true;
    },
    remove: (name) => delete files[name],
    rename(from, to) {
      files[to] = files[from];
      delete files[from];
    },
  };
}

function load(source, options = {}) {
  const machine = Object.assign(new CpmMachine(flatten(code(`ORG 100H\n${source}`)), options), { printed: '' });
  machine.output.listen((byte) => {
    machine.printed += String.fromCharCode(byte);
  });
  return machine;
}

const FCB = 0x5c;
const [EX, S2, RC, MAP, CR, R0] = [12, 14, 15, 16, 32, 33].map((offset) => FCB + offset);

/** A machine on which a test makes one call at a time. `call` gives HL. */
function system(files = {}, tail = 'A.TXT') {
  const machine = load('HLT', { folder: folderOf(files), tail, engine: 'exact' });
  const memory = machine.memory.bytes;
  const callAt = (address, c, de) => {
    memory.set([0xcd, address & 0xff, address >> 8, 0x76], 0x100);
    machine.cpu.setRegisters({ pc: 0x100, sp: 0x8000, c, d: de >> 8, e: de & 0xff });
    machine.run();
    return machine.registers;
  };
  const call = (number, de = FCB) => {
    const { h, l } = callAt(5, number, de);
    return (h << 8) | l;
  };
  const bios = (entry, c = 0) => callAt(0xff00 + 3 * entry, c, 0).a;
  const at = (address, length) => [...memory.subarray(address, address + length)];
  return { machine, memory, call, bios, at };
}

describe('drives', () => {
  test('the version is 2.2, and a function that it lacks gives 0', () => {
    const machine = load('MVI C,12\n CALL 5\n HLT');
    machine.run();
    expect(machine.registers).toMatchObject({ a: 0x22, l: 0x22, h: 0, b: 0 });
    for (const number of [38, 39, 41]) expect(load(`MVI C,${number}\n CALL 5\n RET`).run()).toBe('halt');
    expect(() => load('MVI C,40\n CALL 5').run()).toThrow('BDOS function 40');
  });

  test('a drive that is selected is current and logged in, until a reset', () => {
    const { call } = system();
    call(14, 15);
    expect(call(25)).toBe(15);
    expect(call(24)).toBe(0x8001);
    call(13);
    expect(call(25)).toBe(0);
    expect(call(24)).toBe(1);
  });

  test.each([13, 37])('a drive is read-only until function %i', (reset) => {
    const { call } = system();
    call(14, 2);
    call(28);
    expect(call(29)).toBe(4);
    call(reset, 4);
    expect(call(29)).toBe(0);
  });

  test.each([19, 21, 22, 23, 34, 40])('function %i is refused on a read-only drive', (number) => {
    const { call } = system();
    call(28);
    expect(call(15)).toBe(0xff);
    expect(() => call(number)).toThrow('drive A:, which it has made read-only');
  });

  test('the disk parameters are those of a double-density diskette', () => {
    const { call, at } = system();
    expect(at(call(31), 15)).toEqual([52, 0, 4, 15, 1, 242, 0, 127, 0, 0xc0, 0, 32, 0, 2, 0]);
  });

  test('the allocation vector has a bit for each block of the directory and the files', () => {
    const { call, at } = system({ 'A.TXT': 'x'.repeat(2049), B: 'x'.repeat(2048) });
    expect(at(call(27), 31)).toEqual([0xf8, ...new Array(30).fill(0)]);
  });
});

describe('files', () => {
  const records = (count) =>
    Array.from({ length: count }, (_, n) => String.fromCharCode(n & 0xff).repeat(128)).join('');

  test('open fills in the name, the record count and the blocks', () => {
    const { call, at, memory } = system({ 'AB.TXT': records(17) }, 'A*.T??');
    expect(call(15)).toBe(0);
    expect(textOf(at(FCB + 1, 11))).toBe('AB      TXT');
    expect(memory[RC]).toBe(17);
    expect(memory[S2]).toBe(0x80);
    expect(at(MAP, 3)).toEqual([2, 3, 0]);
  });

  test.each([
    [1, 1, 0],
    [256, 2, 0xff],
    [257, 2, 1],
    [0, 0, 0],
    [1, 0x3f, 0],
  ])('with %i records, opening extent %i gives %i', (count, extent, result) => {
    const { call, memory } = system({ 'A.TXT': records(count) });
    memory[EX] = extent;
    expect(call(15)).toBe(result);
  });

  test('a read goes to the DMA address, and is padded with Ctrl-Z', () => {
    const { call, at } = system({ 'A.TXT': 'x' });
    call(15);
    call(26, 0x4000);
    expect(call(20)).toBe(0);
    expect(at(0x4000, 129)).toEqual([0x78, ...new Array(127).fill(0x1a), 0]);
    expect(call(20)).toBe(1);
  });

  test('a reset puts the DMA address back to 80H', () => {
    const { call, memory } = system({ 'A.TXT': 'x' });
    call(26, 0x4000);
    call(13);
    call(15);
    call(20);
    expect(memory[0x80]).toBe(0x78);
  });

  test('a random read sets the place for a sequential read, which reads the same record', () => {
    const { call, memory, at } = system({ 'A.TXT': records(260) });
    call(15);
    memory.set([2, 1, 0], R0);
    expect(call(33)).toBe(0);
    expect({ extent: memory[EX], count: memory[RC], record: memory[CR] }).toEqual({ extent: 2, count: 4, record: 2 });
    call(20);
    expect(memory[0x80]).toBe(2);
    call(36);
    expect(at(R0, 3)).toEqual([3, 1, 0]);
  });

  test('the place in a file counts 32 extents to a module', () => {
    const { call, memory, at } = system();
    memory.set([1, 0, 0x82], EX);
    memory[CR] = 5;
    call(36);
    expect(at(R0, 3)).toEqual([0x85, 0x20, 0]);
  });

  test.each([34, 40])('function %i writes a record in the second module, and marks the FCB as changed', (number) => {
    const files = { 'A.TXT': '' };
    const { call, memory, at } = system(files);
    call(15);
    memory.set([0x80, 0x10, 0], R0);
    expect(call(number)).toBe(0);
    expect(at(EX, 4)).toEqual([1, 0, 1, 1]);
    expect(files['A.TXT'].length).toBe(0x1081 * 128);
  });

  test('a record number past 65535 gives 6', () => {
    const { call, memory } = system({ 'A.TXT': '' });
    memory[R0 + 2] = 1;
    expect(call(33)).toBe(6);
  });

  test.each([
    [16, 0xff],
    [19, 0xff],
    [20, 1],
    [21, 0],
    [23, 0xff],
    [30, 0xff],
    [33, 1],
    [35, 0xff],
  ])('function %i gives %i for a missing file', (number, result) => {
    expect(system().call(number)).toBe(result);
  });

  test.each([16, 19, 30])('function %i gives 0 for a file that exists', (number) => {
    expect(system({ 'A.TXT': 'x' }).call(number)).toBe(0);
  });

  test.each([
    [0, ''],
    [1, 'old'],
  ])('make with extent %i leaves %j in the file, and a clean FCB', (extent, text) => {
    const files = { 'A.TXT': 'old' };
    const { call, memory, at } = system(files);
    memory.fill(7, EX, CR)[EX] = extent;
    expect(call(22)).toBe(0);
    expect(files).toEqual({ 'A.TXT': text });
    expect(at(EX, 20)).toEqual([extent, 0, 0x80, ...new Array(17).fill(0)]);
  });

  test.each([19, 21, 23])('function %i is refused on a read-only file', (number) => {
    const { call, memory } = system({ 'A.RO': 'x' }, 'A.RO');
    call(15);
    memory.set(bytes('\0B       TXT'), MAP);
    expect(() => call(number)).toThrow('A.RO, which is read-only');
  });

  test('a search gives an entry with the user number, and marks the rest of the record as unused', () => {
    const { call, at } = system({ 'A.TXT': 'x' });
    call(32, 3);
    expect(call(17)).toBe(0);
    expect(textOf(at(0x80, 16))).toBe('\x03A       TXT\0\0\0\x01');
    expect(at(0xa0, 96)).toEqual(new Array(96).fill(0xe5));
  });

  test.each([
    ['the first entry', {}, ['A1']],
    ['every entry', { [EX]: 0x3f }, ['A1', 'A2']],
    ['everything', { [FCB]: 0x3f }, ['A1', 'A2', 'B0']],
  ])('a search for %s', (_, changes, expected) => {
    const { call, memory } = system({ B: '', 'A.TXT': records(257) });
    Object.assign(memory, changes);
    const found = [];
    for (let result = call(17); result !== 0xff; result = call(18))
      found.push(textOf([memory[0x81 + 32 * result]]) + memory[0x8c + 32 * result]);
    expect(found).toEqual(expected);
  });
});

describe('character devices', () => {
  test.each([2, 4, 5, 6])('BDOS function %i prints', (number) => {
    const { call, machine } = system();
    call(number, 0xfd);
    expect(machine.printed).toBe('\xfd');
  });

  test.each([4, 5, 6])('BIOS entry %i prints', (entry) => {
    const { bios, machine } = system();
    bios(entry, 0x41);
    expect(machine.printed).toBe('A');
  });

  test('a pressed key shows in each status call, and stays until it is read', () => {
    const { call, bios, machine } = system();
    machine.press(0x41);
    expect(call(11)).toBe(0xff);
    expect(call(6, 0xfe)).toBe(0xff);
    expect(bios(2)).toBe(0xff);
    expect(call(6, 0xff)).toBe(0x41);
    expect(call(11)).toBe(0);
  });

  test('only function 1 echoes the key that it reads', () => {
    const { call, bios, machine } = system();
    machine.type('ABCD');
    expect(call(1)).toBe(0x41);
    expect(call(3)).toBe(0x42);
    expect(bios(3)).toBe(0x43);
    expect(bios(7)).toBe(0x44);
    expect(machine.printed).toBe('A');
  });

  test('cancelled keys are gone', () => {
    const { call, machine } = system();
    machine.press(0x41);
    machine.cancelInput();
    expect(machine.queuedKeys).toBe(0);
    expect(call(11)).toBe(0);
  });

  test('the list device is always ready, and the disk entries are refused', () => {
    expect(system().bios(15)).toBe(0xff);
    expect(() => system().bios(16)).toThrow('BIOS entry 16, which needs a real disk');
  });

  test('a string must end with $', () => {
    expect(() => system().call(9, 0x4000)).toThrow('at 4000H that no $ ends');
  });

  test.each([
    ['a loop that counts while it polls', 'INX H\n SHLD 4000H\n CALL 0FF06H\n LHLD 4000H', 'CALL 0FF09H'],
    ['a loop on function 11', 'MVI C,11\n CALL 5', 'MVI C,3\n CALL 5'],
    ['a loop on function 6', 'MVI C,6\n MVI E,0FFH\n CALL 5', ''],
  ])('%s gets typed keys at once', (_, poll, read) => {
    const machine = load(`GO: ${poll}\n ORA A\n JZ GO\n ${read}\n MOV C,A\n CALL 0FF0CH\n JMP GO`);
    machine.type('hi');
    machine.run({ until: milliseconds(1) });
    expect(machine.printed).toBe('hi');
  });

  test.each([
    ['x', 'time', 1],
    ['\x03', 'halt', 0],
  ])('a job that polls only for Ctrl-C, given %j, stops with "%s" and %i keys left', (key, stop, left) => {
    const machine = load(`
GO:     LXI  H,4000H
        INR  M
        MVI  C,6
        MVI  E,0FFH
        CALL 5
        CPI  3
        RZ
        XRA  A
        JMP  GO`);
    machine.type(key);
    expect(machine.run({ until: milliseconds(5) })).toBe(stop);
    expect(machine.queuedKeys).toBe(left);
  });
});

describe('the edited line', () => {
  function edit(keys, room = 9) {
    const sent = [];
    const terminal = new BdosConsole((byte) => sent.push(byte));
    terminal.print(0x3e);
    const line = [...bytes(keys)].map((key) => terminal.edit(key, room)).at(-1);
    return { echo: textOf(sent), line: Array.isArray(line) ? textOf(line) : line };
  }
  const ERASE = '\b \b';

  test.each([
    ['\x03', '>^C', 'reboot'],
    ['a\x03\r', '>a^C\r', 'a\x03'],
    ['\b\x7f\x10 \r', '> \r', ' '],
    ['a\x15\r', '>a#\r\n \r', ''],
    ['a\x05b\x18\r', `>a\r\nb${ERASE}\r`, ''],
    ['\ta\b\b\r', `>       a${ERASE.repeat(8)}\r`, ''],
    ['\x01a\b\r', `>^Aa${ERASE}\r`, '\x01'],
    ['12345678', '>12345678', undefined],
    ['123456789', '>123456789\r', '123456789'],
  ])('%j echoes %j and gives %j', (keys, echo, line) => {
    expect(edit(keys)).toEqual({ echo, line });
  });

  test.each([
    ['ab\b', 7],
    ['\b', 8],
    ['a\r\x7f', 7],
    ['a\n', 8],
  ])('after %j, a tab is %i spaces', (text, spaces) => {
    const sent = [];
    const terminal = new BdosConsole((byte) => sent.push(byte));
    for (const byte of bytes(`${text}\t`)) terminal.print(byte);
    expect(textOf(sent)).toBe(text + ' '.repeat(spaces));
  });
});

describe('a program', () => {
  test.each(['RET', 'MVI C,0\n CALL 5\n JMP $', 'CALL 0FF00H\n JMP $'])('ends with %j', (source) => {
    expect(load(source).run({ until: 9000 })).toBe('halt');
  });

  test('finds the top of its memory at address 6, and reads FFH from any port', () => {
    const machine = load('LHLD 6\n OUT 0\n IN 0\n HLT', { bdos: 0xdc06 });
    machine.run();
    expect(machine.registers).toMatchObject({ h: 0xdc, l: 6, a: 0xff });
    expect(machine.memory.bytes[0]).toBe(0xc3);
  });

  test('that waits for a key is idle, or lets time pass if asked to', () => {
    const machine = load('MVI C,1\n CALL 5');
    expect(machine.run({ until: 9000 })).toBe('idle');
    expect(machine.run({ until: 9000, stopWhenIdle: false })).toBe('time');
    expect(machine.now).toBe(9000);
  });

  test('may fill the memory below the BDOS, with a tail of 126 characters', () => {
    expect(new CpmMachine(new Uint8Array(2), { bdos: 0x108, tail: 'x'.repeat(126) }).memory.bytes[0x80]).toBe(127);
  });

  test.each([
    [0, {}, 'the file is empty'],
    [3, { bdos: 0x108 }, '3 bytes is more than the 2 bytes'],
    [1, { bdos: 0x106 }, 'the BDOS must be above the program'],
    [1, { bdos: 0xfe07 }, 'at FE06H or below'],
    [1, { tail: 'x'.repeat(127) }, 'at most 126 characters'],
    [1, { tail: '\t' }, 'only printing ASCII'],
  ])('of %i bytes with %j is refused', (length, options, message) => {
    expect(() => new CpmMachine(new Uint8Array(length), options)).toThrow(message);
  });
});

test('an overlay names each wanted file that only the folder below has, and hides it until told', () => {
  const wanted = [];
  const overlay = new OverlayFolder(folderOf({ A: 'own' }), folderOf({ A: '', B: 'b' }), (name) => wanted.push(name));
  for (const name of 'ABC') overlay.lookingFor(name);
  expect(wanted).toEqual(['B']);
  expect(overlay.read('B', 0, 1)).toBeUndefined();
  overlay.showsBelow = true;
  expect(overlay.list()).toMatchObject([{ name: 'A', size: 3 }, { name: 'B' }]);
});
