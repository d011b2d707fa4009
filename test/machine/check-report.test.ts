import { describe, expect, test } from 'vitest';
import { checkMachine, Diskette } from '../../src/index.js';
import { rowsOf } from '../../src/machine/check-sections.js';

const rows = (kind, config = {}) => rowsOf(checkMachine(config), kind);
const RAM = { type: 'SBC-016', base: 0x4000 };

test('the factory board has the monitor, two empty sockets and 1 KB of RAM', () => {
  expect(rows('memory')).toEqual([
    ['0000H-03FFH', 'ROM A23', "8708, sbc80's monitor"],
    ['0400H-07FFH', 'ROM A24', "8708, sbc80's monitor"],
    ['0800H-0BFFH', 'ROM A25', 'empty'],
    ['0C00H-0FFFH', 'ROM A26', 'empty'],
    ['3C00H-3FFFH', 'RAM', '1 KB on the board'],
  ]);
});

test('cards are listed by address, with their waits', () => {
  const cards = [{ type: 'SBC-406', base: 0x8000, accessNs: 700 }, RAM, { type: 'SBC-508', base: 0x10 }];
  expect(rows('memory', { cards, onboardMemory: 'off' })).toEqual([
    ['4000H-7FFFH', 'SBC-016', 'RAM, 1 wait to read, 2 to write'],
    ['8000H-97FFH', 'SBC-406', 'ROM, 2 waits to read'],
  ]);
  expect(rows('ports', { cards })).toEqual([
    ['10H-13H', 'SBC-508', '1 wait to read, 2 to write'],
    ['E4H-E7H', '8255 A19', 'ports 1 to 3, on J1'],
    ['E8H-EBH', '8255 A20', 'ports 4 to 6, on J2'],
    ['ECH-EFH', '8251', 'data at ECH, control and status at EDH, on J3'],
  ]);
});

test.each([
  [0, []],
  [1, ['2 slots used']],
  [3, ['4 slots used']],
  [4, ['5 slots used, which needs 1 SBC 614 too']],
])('%i cards and the board fill the cage so: %j', (length, expected) => {
  const cards = Array.from({ length }, (_, n) => ({ type: 'SBC-508', base: 4 * n }));
  const cage = rows('parts', { cards: [...cards, { type: 'stand-in', base: 0x80 }] }).filter(
    ([place]) => place === 'cage',
  );
  expect(cage.map((row) => row[2])).toEqual(expected);
});

test('the parts are the ROMs, the drivers, the cage and the wire for a bus master', () => {
  const config = { rom: { image: Uint8Array.of(0) }, sockets: { A9: 'SBC-902' }, cards: [{ type: 'SBC-201' }] };
  expect(rows('parts', config)).toEqual([
    ['A23', '8708', 'ROM'],
    ['A9', 'SBC-902', 'terminator, 1 kohm pull-up; port 6 bits 4-7'],
    ['cage', 'SBC 604', '3 slots used'],
    ['cage', 'wire', "from the SBC-201's BREQ/ (pin 18) to the board's BPRN (pin 15)"],
  ]);
});

test.each([
  ['7400', 'inverting, sinks 16'],
  ['7403', 'inverting, open collector, sinks 16'],
  ['7408', 'non-inverting, sinks 16'],
  ['7409', 'non-inverting, open collector, sinks 16'],
  ['7426', 'inverting, open collector, sinks 16'],
  ['7432', 'non-inverting, sinks 16'],
  ['7437', 'inverting, sinks 48'],
  ['7438', 'inverting, open collector, sinks 48'],
])('section 5.1: a %s is %s mA', (part, facts) => {
  expect(rows('parts', { sockets: { A7: part } }).at(-1)).toEqual(['A7', part, `driver, ${facts} mA; port 4 bits 0-3`]);
});

test('the factory serial port is a current loop near 110 baud', () => {
  expect(rows('serial')).toEqual([
    ['interface', '20 mA current loop'],
    ['rate', '109.09 baud (110 nominal) at factor 64, 436.36 at factor 16; baud clock 6981.8 Hz'],
  ]);
});

test('different clocks are shown for each direction', () => {
  expect(rows('serial', { serial: { interface: 'rs232', txClock: 19200 }, jumpers: { remove: ['35-36'] } })).toEqual([
    ['interface', 'RS232C'],
    ['sends', '300 baud at factor 64, 1200 at factor 16; external clock 19200 Hz'],
    ['receives', 'no clock'],
  ]);
});

test('table 7-1: 8708s load the -5 V supply', () => {
  expect(rows('supply')[2]).toEqual(['-5 V', '2 mA bare', '200 mA with four EPROMs and 48 terminated inputs']);
});

test.each([
  [{ ram: 0x3d00, bit: 0, stuck: 1 }, 'RAM 3D00H bit 0 is stuck at 1'],
  [{ ram: [0x3d00, 0x3d01], coupledTo: 0x3e00 }, 'RAM 3D00H-3D01H is coupled to 3E00H'],
  [{ ramAddressLine: 0, stuck: 0 }, 'ADR0 is stuck at 0 at the RAM'],
  [{ deadSelect: 'A20' }, 'the chip select of A20 is dead'],
  [{ pin: 'port4.3', stuck: 1 }, 'port4.3 is stuck at 1 at the 8255'],
  [{ deadDriver: 'TxD' }, 'the driver TxD is dead'],
  [{ interruptStuck: 0 }, 'INT is stuck at 0'],
])('the fault %j is listed', (fault, text) => {
  expect(rows('faults', { faults: [fault] })).toEqual([[text]]);
});

describe('conflicts', () => {
  const conflicts = (config) => checkMachine(config).conflicts;
  const texts = (config) => conflicts(config).map(({ cause, mend }) => `${cause}. ${mend}`);
  const remove = (...jumpers) => ({ jumpers: { remove: jumpers } });
  const add = (...jumpers) => ({ jumpers: { add: jumpers } });
  const drives = (density) => [{ diskette: Diskette.blank(density) }];

  test.each([
    [remove('4-8'), /^post 4 has no jumper, so the 8251 has no baud clock. Fit 4-8, 4-10,/],
    [remove('15-16'), /^post 16 .* interrupts for ever. Fit 15-16 or 16-17$/],
    [remove('27-29'), /^post 27 .* can never send. Fit 27-28 or 27-29$/],
    [remove('33-34'), /^post 33 .* no transmit clock/],
    [remove('35-36'), /^post 36 .* no receive clock/],
    [remove('44-45'), /^post 45 /],
    [remove('48-49'), /^post 49 /],
    [add('37-38'), /^jumpers 37-38 and 38-39 short their signals together at RxD. Keep one/],
    [add('41-42'), /^jumpers 40-41 and 41-42 short/],
    [{ serial: { rxClock: 4800 } }, /^J3-22 cannot be both.*Remove 38-39, or fit 35-36 in place of 36-39$/],
    [{ externalBusClocks: true, ...remove('61-63') }, /both drive a bus clock/],
    [{ externalBusClocks: true, ...remove('62-64') }, /both drive a bus clock/],
    [{ cards: [{ type: 'SBC-202', drives: drives('single') }] }, /single-density diskette .* double.* Use an SBC-201$/],
    [{ cards: [{ type: 'SBC-201', drives: drives('double') }] }, /Use an SBC-202$/],
    [{ cards: [{ type: 'SBC-202' }, { type: 'SBC-201', base: 0x88 }] }, /Remove the SBC-201$/],
    [{ cards: [RAM, { ...RAM, base: 0x7fff }] }, /4000H-7FFFH and .* 7FFFH-BFFEH overlap at 7FFFH-7FFFH/],
    [{ cards: [{ type: 'SBC-508', base: 0xef }] }, /ports at EFH-EFH. Move the card$/],
    [{ cards: [{ ...RAM, base: 0x3fff }] }, /memory at 3FFFH-3FFFH. Move the card, or switch on-board memory off$/],
    [{ board: '80/10A', ...remove('65-66') }, /wrong for a 8708. By table 4-25, fit 65-66$/],
    [{ board: '80/10A', ...add('77-78') }, /By table 4-25, remove 77-78$/],
  ])('%j has one', (config, text) => {
    expect(texts(config)).toEqual([expect.stringMatching(text)]);
  });

  test.each([
    {},
    remove('38-39', '40-41', '61-63'),
    { cards: [RAM, { ...RAM, base: 0x8000 }, { type: 'SBC-508', base: 0xf0 }] },
    {
      onboardMemory: 'off',
      cards: [
        { ...RAM, base: 0 },
        { type: 'SBC-508', base: 0 },
      ],
    },
    { serial: { interface: 'rs232', txClock: 4800, rxClock: 4800 }, ...remove('4-8') },
    { interrupts: ['rxrdy', 'txe', 'port1', 'port2'], cards: [{ type: 'SBC-201', drives: drives('single') }] },
  ])('%j has none', (config) => {
    expect(conflicts(config)).toEqual([]);
  });

  test('a wrong ROM jumper is fatal, and is named', () => {
    expect(conflicts({ board: '80/10', ...add('66-67') })).toMatchObject([{ fatal: true, jumpers: ['66-67'] }]);
  });

  test("the peer's conflicts and sections are marked", () => {
    const report = checkMachine({ peer: add('16-17') });
    expect(report.conflicts).toMatchObject([
      { peer: true, cause: expect.stringMatching(/^on the peer, jumpers 15-16/) },
    ]);
    expect(report.sections.map(({ title }) => title)).toContain('Peer: Ports');
  });

  test('a device that cannot be attached is refused', () => {
    expect(() => checkMachine({ devices: [{ type: 'loopback', from: 'port4', to: 'port5.0' }] })).toThrow(
      'join 8 pins to 1',
    );
  });
});
