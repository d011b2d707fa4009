import { describe, expect, test } from 'vitest';
import { Diskette, InputError, milliseconds, restoreSnapshot, saveSnapshot } from '../../../src/index.js';
import { bareBoard, execute, firmware, kinds, out, pass, settle } from '../../support/machines.js';

const [NOP, SEEK, FORMAT, RECALIBRATE, READ, VERIFY, WRITE, WRITE_DELETED] = [0, 1, 2, 3, 4, 5, 6, 7];
const START = `${out(0x79, 0)} ! ${out(0x7a, 0x40)}`;
const COLLECT = 'W: IN 78H ! ANI 4 ! JZ W ! IN 79H ! MOV C,A ! IN 7BH';
const RAM = { type: 'SBC-016', base: 0x4000 };
const sectorOf = (byte) => new Uint8Array(128).fill(byte);
const block = (operation, count, track, sector, channel = 0x80, ...rest) => [
  channel,
  operation,
  count,
  track,
  sector,
  0x00,
  0x50,
  ...rest,
];

function system(type, drives, more = {}) {
  const machine = bareBoard({ ...more, cards: [RAM, { type, drives }] });
  /** Runs a parameter block at 4000H, whose buffer is at 5000H. Returns the result byte. */
  const run = (iopb) => {
    machine.writeMemory(0x4000, iopb);
    return execute(machine, `${START} ! ${COLLECT}`);
  };
  return { machine, run };
}

describe.each([
  ['SBC-201', 'single', 26, 0x30, 0x08],
  ['SBC-202', 'double', 52, 0x10, 0x18],
])('%s', (type, density, sectors, unit1, present) => {
  function loaded(drive = {}, format = 'imd') {
    const diskette = Diskette.blank(density, format);
    return { diskette, ...system(type, [{ diskette, ...drive }]) };
  }

  test('its status shows that it is there, and which drives are ready', () => {
    expect(execute(loaded().machine, 'IN 78H')).toBe(present | 0x01);
  });

  test('writes and reads consecutive sectors, on the drive asked for', () => {
    const [first, second] = [Diskette.blank(density), Diskette.blank(density)];
    const { machine, run } = system(type, [{ diskette: first }, { diskette: second }]);
    const data = Uint8Array.from({ length: 256 }, (_, i) => i);
    machine.writeMemory(0x5000, data);
    expect(run(block(WRITE | unit1, 2, 76, sectors - 1 + (type === 'SBC-201' ? 0x20 : 0)))).toBe(0);
    expect([second.sector(76, sectors).data, first.sector(76, sectors).data]).toEqual([
      data.subarray(128),
      sectorOf(0xe5),
    ]);
    expect([run(block(VERIFY, 1, 76, 1)), machine.readMemory(0x5000, 256)]).toEqual([0, data]);
    expect([run(block(READ | unit1, 1, 76, sectors)), machine.readMemory(0x5000, 128)]).toEqual([
      0,
      data.subarray(128),
    ]);
    expect([machine.registers.c, machine.warned]).toEqual([0, []]);
  });

  test('formats a track with one byte, or from a table', () => {
    const { diskette, machine, run } = loaded();
    machine.writeMemory(0x5000, [0x42]);
    expect([run(block(FORMAT, 0, 3, 0)), diskette.sector(3, sectors).data, diskette.sector(4, 1).data]).toEqual([
      0,
      sectorOf(0x42),
      sectorOf(0xe5),
    ]);
    const order = Array.from({ length: sectors }, (_, i) => sectors - i);
    machine.writeMemory(
      0x5000,
      order.flatMap((id) => [id, id + 100]),
    );
    expect(run(block(FORMAT, 0, 3, 0, 0xc0))).toBe(0);
    expect(diskette.tracks[3].sectors.map(({ id, data }) => [id, data[0]])).toEqual(order.map((id) => [id, id + 100]));
  });

  const spoil = (change) => (diskette) =>
    diskette.replaceTracks(
      diskette.tracks.with(2, {
        density,
        sectors: diskette.tracks[2].sectors.flatMap((sector) => (sector.id === 5 ? change(sector) : sector)),
      }),
    );
  const none = () => {};
  test.each([
    [0x00, 'no operation', block(NOP, 0, 0, 0), none],
    [0x00, 'a recalibrate, which ignores its fields', block(RECALIBRATE, 9, 99, 0), none],
    [0x01, 'a deleted sector', block(READ, 1, 2, 5), spoil((sector) => ({ ...sector, deleted: true }))],
    [0x02, 'a bad CRC', block(VERIFY, 3, 2, 4), spoil((sector) => ({ ...sector, bad: true }))],
    [0x04, 'the wrong track in the ID', block(READ, 1, 2, 5), spoil((sector) => ({ ...sector, cylinder: 3 }))],
    [0x08, 'track 77', block(SEEK, 0, 77, 0), none],
    [0x08, 'sector 0', block(READ, 1, 0, 0), none],
    [0x08, 'a transfer past the end of the track', block(READ, 2, 0, sectors), none],
    [0x0e, 'a missing sector', block(READ, 1, 2, 5), spoil(() => [])],
    [0x0f, 'no data field', block(READ, 1, 2, 5), spoil((sector) => ({ ...sector, data: undefined }))],
    [0x10, "a buffer in the board's RAM", [0x80, READ, 1, 0, 1, 0x00, 0x3d], none],
    [0x20, 'a protected disk', block(WRITE, 1, 2, 5), (diskette) => Object.assign(diskette, { writeProtected: true })],
    [
      0x20,
      'formatting a protected disk',
      block(FORMAT, 1, 2, 5),
      (diskette) => Object.assign(diskette, { writeProtected: true }),
    ],
    [0x80, 'an empty drive', block(READ | unit1, 1, 99, 1), none],
  ])('gives result %i for %s', (result, _, iopb, prepare) => {
    const { diskette, run } = loaded();
    prepare(diskette);
    expect(run(iopb)).toBe(result);
  });

  test.each([0x03, 0x0a])('gives result %i for a sector that is set to fail', (result) => {
    const { run } = loaded({ faults: [{ track: 2, sector: 5, result }] });
    expect([run(block(READ, 1, 2, 4)), run(block(READ, 2, 2, 4))]).toEqual([0, result]);
  });

  test('gives 40H, and leaves the disk as it was, if the host cannot keep a write', () => {
    const { diskette, machine, run } = loaded();
    diskette.onWrite = () => {
      throw new InputError('the disk is full');
    };
    expect([run(block(WRITE, 1, 2, 5)), diskette.sector(2, 5).data, kinds(machine)]).toEqual([
      0x40,
      sectorOf(0xe5),
      ['card'],
    ]);
  });

  test('gives 10H if the CPU holds the bus in a time-out', () => {
    const { machine } = loaded();
    machine.writeMemory(0x4000, block(READ, 1, 0, 1));
    expect(execute(machine, `${START} ! GO: IN 0 ! IN 78H ! ANI 4 ! JZ GO ! IN 79H ! IN 7BH`)).toBe(0x10);
  });

  test('a deleted sector is delivered, with its mark', () => {
    const { machine, run } = loaded();
    machine.writeMemory(0x5000, sectorOf(7));
    expect(run(block(WRITE_DELETED, 1, 2, 5))).toBe(0);
    machine.writeMemory(0x5000, sectorOf(0));
    expect([run(block(READ, 1, 2, 5)), machine.readMemory(0x5000, 128)]).toEqual([0x01, sectorOf(7)]);
  });

  test('cannot read the other density', () => {
    expect(
      system(type, [{ diskette: Diskette.blank(density === 'single' ? 'double' : 'single') }]).run(
        block(READ, 1, 0, 1),
      ),
    ).toBe(0x0e);
  });

  test('a step takes 10 ms, and the same sector comes round in 166.7 ms', () => {
    const { machine } = loaded();
    const done = [];
    machine.internals.board.bus.intr.watch(
      (level) => level && done.push(machine.internals.board.circuit.now / milliseconds(1)),
    );
    const twice = (first, second) => {
      machine.writeMemory(0x4000, first);
      execute(machine, `${START} ! ${COLLECT} ! ${second} ! ${START} ! ${COLLECT.replace(/W\b/g, 'W2')}`);
      return done.at(-1) - done.at(-2);
    };
    expect(twice(block(SEEK, 0, 0, 0), 'MVI A,40 ! STA 4003H')).toBeCloseTo(40 * 10 + 10, 0);
    expect(twice(block(READ, 1, 0, 7), 'NOP')).toBeCloseTo(166.67, 1);
  });

  test('the CPU loses three states to each byte of the block and of the sector', () => {
    const states = (start) => {
      const source = `${start} ! LXI B,0 ! GO: DCX B ! MOV A,B ! ORA C ! JNZ GO ! HLT`;
      const machine = firmware(source, { cards: [RAM, { type, drives: [{ diskette: Diskette.blank(density) }] }] });
      machine.writeMemory(0x4000, block(READ, 1, 0, 1));
      return settle(machine).states;
    };
    expect(states(START) - states(`${out(0x79, 0)} ! ${out(0x7c, 0x40)}`)).toBe(
      3 * (128 + (type === 'SBC-201' ? 10 : 7)),
    );
  });

  test('interrupts when done, unless the channel word says not to', () => {
    const { machine } = loaded();
    for (const [channel, interrupts] of [
      [0x90, 0],
      [0x80, 1],
    ]) {
      machine.writeMemory(0x4000, block(SEEK, 0, 1, 0, channel));
      execute(machine, `${START} ! EI`);
      expect([machine.registers.b, execute(machine, 'IN 78H') & 4]).toEqual([interrupts, 4 * interrupts]);
    }
    expect(execute(machine, 'IN 79H ! IN 78H') & 4).toBe(0);
  });

  test('reports a change of diskette, after the result that it cut short', () => {
    const { machine } = loaded();
    machine.writeMemory(0x4000, block(READ, sectors, 70, 1));
    machine.writeMemory(0x3d00, [0xaf, 0xd3, 0x79, 0x3e, 0x40, 0xd3, 0x7a, 0xc3, 0x07, 0x3d]);
    machine.setRegisters({ pc: 0x3d00 });
    pass(machine, 100);
    machine.changeDiskette(0);
    const collect = () => [execute(machine, COLLECT), machine.registers.c];
    expect([collect(), collect()]).toEqual([
      [0x80, 0],
      [0x00, 2],
    ]);
    machine.changeDiskette(1, Diskette.blank(density));
    expect(collect()).toEqual([0x80, 2]);
  });

  test('a reset in mid-write spoils that sector', () => {
    const { diskette, machine } = loaded();
    const iopb = block(WRITE, 1, 0, 1);
    const lastByte = diskette.sector(0, 1).data[127];
    machine.writeMemory(0x4000, iopb);
    machine.writeMemory(iopb[5] + 256 * iopb[6], new Uint8Array(128).fill(0x5a));
    machine.writeMemory(0x3d00, [0xaf, 0xd3, 0x79, 0x3e, 0x40, 0xd3, 0x7a, 0xc3, 0x07, 0x3d]);
    machine.setRegisters({ pc: 0x3d00 });
    let transfers = 0;
    machine.internals.board.bus.transferred.listen(() => transfers++);
    machine.run({ watcher: () => transfers > 60 });
    expect([execute(machine, 'OUT 7FH ! IN 78H') & 4, diskette.sector(0, 1).bad]).toEqual([0, true]);
    const { data } = diskette.sector(0, 1);
    expect([data[0], data[127]], 'the start is new, and the end is old').toEqual([0x5a, lastByte]);
  });

  test('a snapshot in mid-write carries on to the same end', () => {
    const begin = () => {
      const machine = firmware(`${START} ! ${COLLECT} ! HLT`, {
        cards: [RAM, { type, drives: [{ diskette: Diskette.blank(density, 'imd') }] }],
      });
      machine.writeMemory(0x4000, block(WRITE, 20, 1, 1));
      return machine;
    };
    const expected = saveSnapshot(settle(begin()));
    for (const ms of [0.03, 20, 170.5, 181, 200]) {
      const machine = begin();
      pass(machine, ms);
      const { state, diskettes } = JSON.parse(saveSnapshot(settle(restoreSnapshot(saveSnapshot(machine)))));
      expect({ state, diskettes }).toEqual({
        state: JSON.parse(expected).state,
        diskettes: JSON.parse(expected).diskettes,
      });
    }
  });
});

describe('the SBC-201 chains its blocks', () => {
  const linked = (channel, operation, track, number, next) =>
    block(operation, 1, track, 1, channel, number, next, 0x40);
  const chain = (...blocks) => blocks.flatMap((one) => [...one, 0, 0, 0, 0, 0, 0]);
  const loaded = () => system('SBC-201', [{ diskette: Diskette.blank('single') }]);

  test('and reports the last block, setting the wait bit of each unless overridden', () => {
    const { machine, run } = loaded();
    expect([run(chain(linked(0x04, SEEK, 1, 5, 0x10), linked(0x80, READ, 2, 6, 0))), machine.registers.c]).toEqual([
      0,
      (6 << 2) | 1,
    ]);
    expect([machine.readMemory(0x4000)[0], machine.readMemory(0x4010)[0], machine.readMemory(0x5000)[0]]).toEqual([
      0x05, 0x80, 0xe5,
    ]);
  });

  test('until an error', () => {
    const { machine, run } = loaded();
    expect([run(chain(linked(0x84, SEEK, 99, 5, 0x10), linked(0x80, NOP, 0, 6, 0))), machine.registers.c]).toEqual([
      0x08,
      (5 << 2) | 1,
    ]);
  });

  test('interrupting in mid-chain if asked', () => {
    const { machine, run } = loaded();
    run(chain(linked(0xa4, NOP, 0, 5, 0x10), linked(0x80, SEEK, 9, 6, 0)));
    expect([machine.registers.c, execute(machine, `${COLLECT} ! MOV A,C`)]).toEqual([(5 << 2) | 1, (6 << 2) | 1]);
  });

  test('or stopping when told to', () => {
    const { machine } = loaded();
    machine.writeMemory(0x4000, chain(linked(0x84, SEEK, 9, 5, 0x00)));
    expect(execute(machine, `${START} ! OUT 7BH ! ${COLLECT} ! MOV A,C`)).toBe((5 << 2) | 1);
  });

  test('waiting on a block, or branching past it', () => {
    const { machine, run } = loaded();
    expect(run(chain(linked(0x83, SEEK, 99, 5, 0x10), linked(0x80, NOP, 0, 6, 0)))).toBe(0);
    machine.writeMemory(0x4000, linked(0x81, NOP, 0, 0, 0));
    expect([
      execute(machine, START) && execute(machine, 'IN 78H') & 4,
      execute(machine, `MVI A,80H ! STA 4000H ! ${COLLECT}`),
    ]).toEqual([0, 0]);
    expect(machine.registers.pc).toBeGreaterThan(0x3e10);
  });
});
