import { describe, expect, test } from 'vitest';
import { Diskette, Machine, milliseconds, restoreSnapshot, saveSnapshot } from '../../src/index.js';
import { Pacer } from '../../src/machine/pacer.js';
import { checksum } from '../../src/machine/snapshot.js';
import { CRT, code, firmware, pass, settle, watched } from '../support/machines.js';

describe('devices', () => {
  const lamps = (name) => ({ type: 'lamps', pins: 'port1', name });

  test('with no name are numbered', () => {
    const cards = [0, 4].map((base) => ({ type: 'SBC-508', base }));
    const { devices } = new Machine({ devices: [lamps(), lamps(), lamps()], cards });
    expect(devices.map(({ name }) => name)).toEqual(['lamps', 'lamps2', 'lamps3', 'SBC-508', 'SBC-508-2']);
  });

  test('may not share a name, in any case', () => {
    expect(() => new Machine({ devices: [lamps('a'), lamps('A')] })).toThrow('two devices are named "A"');
  });

  test('report their own changes', () => {
    const cards = [0, 4].map((base) => ({ type: 'SBC-508', base, name: `at${base}` }));
    const machine = firmware('MVI A,1\n OUT 4\n JMP $', { cards });
    const names = [];
    machine.deviceChanged.listen((name) => names.push(name));
    settle(machine);
    expect(names).toEqual(['at4']);
  });
});

test.each([
  [{}, 'teletype'],
  [CRT, 'crt'],
  [{ serial: { terminal: { parity: 'even' } } }, 'crt'],
  [{ jumpers: { add: ['2-3'] } }, 'crt'],
  [{ serial: { adapter: 'SBC-530' } }, 'teletype'],
])('the console of %j is a %s', (config, kind) => {
  expect(new Machine(config).console).toBe(kind);
});

test('an RS232 terminal raises DSR, unless told not to', () => {
  const status = (terminal) => settle(firmware('IN 0EDH\n JMP $', { serial: { ...CRT.serial, terminal } })).registers.a;
  expect(status({}) & 0x80).toBe(0x80);
  expect(status({ dtr: false }) & 0x80).toBe(0);
});

test('a tape needs a Teletype, and holds at most 4 MB', () => {
  expect(() => new Machine(CRT).loadTape(Uint8Array.of(0))).toThrow('no Teletype');
  expect(() => new Machine().loadTape(new Uint8Array(4 * 2 ** 20 + 1))).toThrow('limit of 4 MB');
});

test('at most 1 MB of keys may wait', () => {
  const machine = new Machine();
  machine.type('x'.repeat(2 ** 20));
  expect(() => machine.type('x')).toThrow('more than 1 MB of keys');
});

test('a diskette needs a drive', () => {
  expect(() => new Machine().changeDiskette(0)).toThrow('no diskette controller');
  expect(() => new Machine({ cards: [{ type: 'SBC-201' }] }).changeDiskette(2)).toThrow('the drives are 0 to 1');
});

test('a read of memory wraps round to address 0', () => {
  expect(firmware('DB 7').readMemory(0xffff, 2)[1]).toBe(7);
});

describe('a run', () => {
  test('ends with the instruction that reaches its time', () => {
    const machine = firmware('GO: INX B\n JMP GO');
    machine.run({ until: 9 * 15 });
    expect(machine.states).toBe(15);
    machine.run({ until: 9 * 15 + 1 });
    expect(machine.states).toBe(20);
  });

  test('ends when a listener stops it, and can go on', () => {
    const machine = firmware('NOP\n STA 0\n NOP\n JMP $');
    machine.warnings.listen(() => machine.stop());
    expect(machine.run()).toBe('break');
    expect(machine.registers.pc).toBe(4);
    expect(machine.run()).toBe('idle');
  });

  test.each([
    [false, true],
    [true, false],
  ])('with skipWaits %s, shows a watcher every round of a wait: %s', (skipWaits, showsAll) => {
    let rounds = 0;
    const watcher = () => ++rounds < 0;
    firmware('JMP $').run({ until: 90_000, stopWhenIdle: false, skipWaits, watcher });
    expect(rounds === 1000).toBe(showsAll);
  });

  test('wakes now while it is busy, and never when it is idle', () => {
    const machine = firmware('JMP $');
    expect(machine.wakesAt).toBe(0);
    expect(settle(machine).wakesAt).toBe(Infinity);
  });

  test.each([
    ['writeMemory', (machine) => machine.writeMemory(0, [0x76])],
    ['setRegisters', (machine) => machine.setRegisters({ pc: 3 })],
  ])('that is idle goes on after %s', (_, change) => {
    const machine = settle(firmware('JMP $\n HLT'));
    change(machine);
    expect(machine.run()).toBe('halt');
  });
});

describe('a program for RAM', () => {
  const program = code('ORG 3D00H\n NOP\nSTART: JMP $\n END START');

  test("starts at its start address, with the G command's stack", () => {
    expect(settle(watched({ program })).registers).toMatchObject({ pc: 0x3d01, sp: 0x3c02 });
  });

  test('starts after 5 s if the firmware never waits', () => {
    const machine = watched({ program, rom: { image: code('GO: INX B\n JMP GO') } });
    pass(machine, 4999.9);
    expect(machine.internals.booting).toBe(true);
    pass(machine, 0.2);
    expect(machine.registers.pc).toBe(0x3d01);
  });

  test('ends a halt, and starts with interrupts disabled', () => {
    const machine = settle(watched({ program, rom: { image: code('EI\n HLT') } }));
    expect(machine.internals.board.cpu.state).toMatchObject({ pc: 0x3d01, inte: false, halted: false });
  });
});

describe('a peer', () => {
  test('has its warnings marked', () => {
    const machine = settle(firmware('JMP $', { peer: { program: code('STA 0\n JMP $') } }));
    expect(machine.warned).toMatchObject([{ cause: expect.stringMatching(/^on the peer, a write to 0000H/) }]);
  });

  test('drives a reversed wire', () => {
    const peer = { program: code('JMP $'), cable: { wires: [{ from: 'port1', to: 'port4', reverse: true }] } };
    expect(firmware('JMP $', { peer }).readPins('port4')).toBe(0);
  });
});

describe('the pacer', () => {
  test('at double speed, 10 ms of the machine take 5 ms', () => {
    const pacer = new Pacer(2, 100, 7);
    expect(pacer.due(105, 7)).toBe(7 + milliseconds(10));
    expect(pacer.delay(101, 7 + milliseconds(10))).toBe(4);
  });

  test('catches up 250 ms, and no more', () => {
    expect(new Pacer(1, 0, 0).due(250, 0)).toBe(milliseconds(250));
    expect(new Pacer(1, 0, 0).due(251, 0)).toBe(milliseconds(1));
  });
});

describe('a snapshot', () => {
  const plain = saveSnapshot(new Machine());
  /** Changes a snapshot, and corrects its checksum. */
  function edited(change) {
    const document = JSON.parse(plain);
    change(document);
    return JSON.stringify({ ...document, crc32: checksum(document) });
  }

  test.each([
    ['clock', ({ state }) => Object.assign(state, { now: 0.5 })],
    ['clock', ({ state }) => Object.assign(state, { changes: null })],
    ['nothing', ({ state }) => Object.assign(state.timers, { nothing: { at: 1 } })],
    ['typist.hand', ({ state }) => Object.assign(state.timers, { 'typist.hand': { at: -1 } })],
    ['board.INT', ({ state }) => Object.assign(state.signals, { 'board.INT': 1 })],
    ['board.hung', ({ state }) => Object.assign(state.parts.board, { hung: 'no' })],
    ['board.memory.bytes', ({ state }) => Object.assign(state.parts['board.memory'], { bytes: { $bytes: 'AAAA' } })],
    ['board.loop.anchor', ({ state }) => Object.assign(state.parts['board.loop'], { anchor: ['x'] })],
  ])('whose %s does not fit is refused', (name, change) => {
    expect(() => restoreSnapshot(edited(change))).toThrow(`its ${name} does not fit the machine`);
  });

  test.each([
    ['the file is empty', () => ' \n'],
    ['the file is not a snapshot', () => '{}'],
    ['it is cut short', () => plain.slice(0, 5000)],
    ['it is damaged: its checksum is wrong', () => plain.replace('"pc":', '"pc":1')],
    ['it is of version 2', () => plain.replace('"version":1', '"version":2')],
    ['it has more than 200000 values', () => ','.repeat(200_002)],
    ['its drives do not fit', () => edited(({ diskettes }) => diskettes.push(null))],
    ['it does not describe a machine', () => edited((document) => Object.assign(document, { state: 1 }))],
  ])('is refused when %s', (reason, text) => {
    expect(() => restoreSnapshot(text(), { file: 's.json' })).toThrow(
      `s.json: cannot restore this snapshot: ${reason}`,
    );
  });

  test('may have its keys in any order', () => {
    const { state, ...rest } = JSON.parse(plain);
    const reordered = { state: Object.fromEntries(Object.entries(state).reverse()), ...rest };
    expect(saveSnapshot(restoreSnapshot(JSON.stringify(reordered)))).toBe(plain);
  });

  const withDiskette = (diskette) =>
    saveSnapshot(new Machine({ cards: [{ type: 'SBC-201', drives: [{ diskette }] }] }));

  test('holds a diskette that has no file', () => {
    const diskette = Object.assign(Diskette.blank('single'), { writeProtected: true });
    expect(restoreSnapshot(withDiskette(diskette)).diskettes[0]).toMatchObject({
      writeProtected: true,
      checksum: diskette.checksum,
    });
  });

  test('names a diskette that has a file, and notices if it has changed', () => {
    const diskette = Object.assign(Diskette.blank('single'), { file: 'a.img' });
    const snapshot = withDiskette(diskette);
    const openDiskette = () => diskette;
    expect(() => restoreSnapshot(snapshot)).toThrow('it needs the diskette a.img');
    expect(restoreSnapshot(snapshot, { openDiskette }).diskettes[0]).toBe(diskette);
    diskette.writeSector(0, 1, new Uint8Array(128));
    expect(() => restoreSnapshot(snapshot, { openDiskette })).toThrow(
      expect.objectContaining({ kind: 'changed-diskette' }),
    );
    expect(restoreSnapshot(snapshot, { openDiskette, acceptChangedDiskettes: true }).diskettes[0]).toBe(diskette);
  });
});
