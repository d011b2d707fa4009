import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Circuit, I8251 } from '../../../src/index.js';

const CLOCK = 240;
const BIT = 16 * CLOCK;
const [TXRDY, RXRDY, TXE, PE, OE, FE, SYNDET, DSR] = [1, 2, 4, 8, 16, 32, 64, 128];

function bench(...control) {
  const circuit = new Circuit();
  const usart = new I8251(circuit, { clk: 9, txc: CLOCK, rxc: CLOCK });
  usart.cts.set(true);
  for (const word of control) usart.writeControl(word);
  const wait = (ticks) => circuit.scheduler.advanceTo(circuit.now + ticks);
  /** Puts bits on RxD, first to last. */
  const feed = (bits, ticks = BIT) => {
    for (const bit of bits.replaceAll(' ', '')) {
      usart.rxd.set(bit === '1');
      wait(ticks);
    }
  };
  /** Samples TxD in the middle of each bit, from the moment that the buffer empties. */
  const capture = (count, ticks = BIT) => {
    while (!(usart.status & TXRDY)) wait(1);
    return Array.from({ length: count }, () => {
      wait(ticks / 2);
      const bit = Number(usart.txd.level);
      wait(ticks / 2);
      return bit;
    }).join('');
  };
  return { circuit, usart, wait, feed, capture };
}

describe('sending', () => {
  test.each([
    ['8 bits, no parity', 0x4e, '0 10000010 1'],
    ['7 bits, even parity', 0x7a, '0 1000001 0 1'],
    ['7 bits, odd parity', 0x5a, '0 1000001 1 1'],
    ['6 bits', 0x46, '0 100000 1'],
    ['5 bits', 0x42, '0 10000 1'],
  ])('"A" with %s', (_, mode, frame) => {
    const { usart, capture } = bench(mode, 0x01);
    usart.writeData(0x41);
    expect(capture(12)).toBe(frame.replaceAll(' ', '').padEnd(12, '1'));
  });

  test.each([
    [0x4d, 10 * CLOCK],
    [0x4e, 10 * BIT],
    [0x8e, 10.5 * BIT],
    [0xce, 11 * BIT],
    [0xcf, 44 * BIT],
  ])('mode %i sends back to back every %i ticks', (mode, ticks) => {
    const { usart, circuit, wait } = bench(mode, 0x01);
    const starts = [];
    usart.txd.watch((mark) => mark || starts.push(circuit.now));
    for (let sent = 0; sent < 3; wait(9)) if (usart.status & TXRDY) usart.writeData(0xff * Math.sign(++sent));
    wait(3 * ticks);
    expect([starts[1] - starts[0], starts[2] - starts[1]]).toEqual([ticks, ticks]);
  });

  test('TxRDY falls on a write, and rises when the byte moves to the shift register', () => {
    const { usart, wait } = bench(0x4e, 0x01);
    expect(usart.readStatus()).toBe(TXRDY | TXE);
    usart.writeData(0x55);
    wait(90);
    expect(usart.readStatus()).toBe(0);
    wait(2 * CLOCK);
    expect([usart.readStatus(), usart.txd.level]).toEqual([TXRDY, false]);
    wait(10 * BIT);
    expect(usart.readStatus()).toBe(TXRDY | TXE);
  });

  test('CTS and TxEN gate the transmitter and the TxRDY pin, but not the status bit', () => {
    const { usart, wait, capture } = bench(0x4e, 0x00);
    expect([usart.txrdy.level, usart.status & TXRDY]).toEqual([false, TXRDY]);
    usart.writeControl(0x01);
    expect(usart.txrdy.level).toBe(true);
    usart.cts.set(false);
    expect([usart.txrdy.level, usart.status & TXRDY]).toEqual([false, TXRDY]);
    usart.writeData(0x0f);
    wait(100 * BIT);
    expect(usart.status).toBe(0);
    usart.cts.set(true);
    expect(capture(10)).toBe('0111100001');
  });

  test('SBRK holds TxD low; DTR, RTS and DSR follow their bits', () => {
    const { usart } = bench(0x4e, 0x2a);
    expect([usart.txd.level, usart.dtr.level, usart.rts.level]).toEqual([false, true, true]);
    usart.writeControl(0);
    usart.dsr.set(true);
    expect([usart.txd.level, usart.dtr.level, usart.rts.level, usart.status & DSR]).toEqual([true, false, false, DSR]);
  });
});

describe('receiving', () => {
  test('RxRDY rises in the middle of the first stop bit', () => {
    const { usart, feed, wait } = bench(0xce, 0x04);
    feed('0 10000010');
    feed('1', BIT / 2 - 1);
    expect(usart.rxrdy.level).toBe(false);
    wait(CLOCK + 1);
    expect([usart.rxrdy.level, usart.readData(), usart.rxrdy.level]).toEqual([true, 0x41, false]);
  });

  test('a pulse shorter than half a bit is no start bit', () => {
    const { usart, feed } = bench(0x4e, 0x04);
    feed('0', BIT / 3);
    feed('1'.repeat(20));
    expect(usart.status & RXRDY).toBe(0);
  });

  test('with nothing attached, nothing is received', () => {
    const { usart, wait } = bench(0x4e, 0x05);
    wait(30 * BIT);
    expect(usart.status).toBe(TXRDY | TXE);
  });

  test.each([
    ['parity', '0 1000001 1 1', PE, 0x41],
    ['framing', '0 1000001 0 0 1', FE, 0x41],
    ['overrun', '0 1000001 0 1  0 0100001 0 1', OE, 0x42],
  ])('a %s error stays until ER', (_, bits, flag, data) => {
    const { usart, feed } = bench(0x7a, 0x04);
    feed(bits);
    expect([usart.readData(), usart.readStatus() & (PE | OE | FE), usart.readStatus() & flag]).toEqual([
      data,
      flag,
      flag,
    ]);
    usart.writeControl(0x14);
    expect(usart.status & flag).toBe(0);
  });

  test('a break gives 00H with a framing error, again and again', () => {
    const { usart, feed } = bench(0x4e, 0x04);
    for (let frame = 0; frame < 3; frame++) {
      feed('0'.repeat(10));
      expect([usart.status & (RXRDY | FE | SYNDET), usart.readData()]).toEqual([RXRDY | FE, 0]);
    }
  });

  test('with RxE off RxRDY stays low, and the character is there when it comes on', () => {
    const { usart, feed } = bench(0x4e, 0x00);
    feed('0 10000010 1');
    expect(usart.rxrdy.level).toBe(false);
    usart.writeControl(0x04);
    expect([usart.rxrdy.level, usart.readData()]).toEqual([true, 0x41]);
  });

  test('a sender at half the rate has each of its bits read twice', () => {
    const { usart, feed } = bench(0x4e, 0x04);
    feed('0 1011', 2 * BIT);
    expect(usart.readData()).toBe(0b1110_0110);
  });

  test('any byte in any asynchronous mode comes back through a loop', () => {
    const modes = fc.integer({ min: 0x40, max: 0xff }).filter((mode) => (mode & 3) !== 0);
    fc.assert(
      fc.property(modes, fc.nat(255), (mode, byte) => {
        const { usart, wait } = bench(mode, 0x05);
        usart.txd.connect(usart.rxd);
        usart.writeData(byte);
        wait(60 * BIT);
        expect([usart.status, usart.readData()]).toEqual([TXRDY | RXRDY | TXE, byte % 2 ** (5 + ((mode >> 2) & 3))]);
      }),
    );
  });
});

test('00 00 00 40 leads to the mode instruction from any state', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(255), { maxLength: 5 }), (before) => {
      expect(bench(...before, 0, 0, 0, 0x40).usart.state.expecting).toBe('mode');
    }),
  );
});

describe('synchronous mode', () => {
  const SYN = '01101000';
  const DLE = '00001000';

  test('the line marks until the first character, and is then filled with both sync characters', () => {
    const { usart, wait, capture } = bench(0x0c, 0x10, 0x16, 0x01);
    wait(100 * CLOCK);
    expect(usart.txd.level).toBe(true);
    usart.writeData(0x41);
    expect(capture(40, CLOCK)).toBe(`10000010${DLE}${SYN}${DLE}${SYN}`);
    expect(usart.status & TXE).toBe(TXE);
    usart.writeData(0x42);
    expect(usart.status & TXE).toBe(0);
  });

  test('one sync character is found at any bit, and SYNDET clears on a status read', () => {
    const { usart, feed } = bench(0x8c, 0x16, 0x84);
    feed(`110 ${SYN}`, CLOCK);
    expect([usart.readStatus() & (SYNDET | RXRDY), usart.readStatus() & SYNDET]).toEqual([SYNDET, 0]);
    feed('10000010', CLOCK);
    expect([usart.status & RXRDY, usart.readData()]).toEqual([RXRDY, 0x41]);
  });

  test('two sync characters must come together, and EH starts the hunt again', () => {
    const { usart, feed } = bench(0x0c, 0x10, 0x16, 0x84);
    feed(`${DLE} 11111111 ${SYN} 11111111`, CLOCK);
    expect(usart.status & (SYNDET | RXRDY)).toBe(0);
    feed(`${DLE} ${SYN} 01000010`, CLOCK);
    expect([usart.readStatus() & SYNDET, usart.readData()]).toEqual([SYNDET, 0x42]);
    usart.writeControl(0x84);
    feed('10000010 10000010', CLOCK);
    expect(usart.status & RXRDY).toBe(0);
  });

  test('parity and overrun are checked', () => {
    const { usart, feed } = bench(0xb8, 0x16, 0x84);
    feed('0110100 1  1000001 1  0100001 0', CLOCK);
    expect([usart.status & (PE | OE | FE), usart.readData()]).toEqual([PE | OE, 0x42]);
  });

  test('with external sync, characters start when SYNDET rises', () => {
    const { usart, feed } = bench(0xcc, 0x16, 0x84);
    feed(`${SYN} 101`, CLOCK);
    expect(usart.hunting).toBe(true);
    usart.syndet.set(true);
    feed('11000010', CLOCK);
    expect(usart.readData()).toBe(0x43);
  });
});

test.each([
  ['before the mode instruction', -1],
  ['on an idle line', 0],
  ['in the middle of a character', 4],
])('a break that begins %s gives 00H again and again', (_, bits) => {
  const BIT = 160;
  const circuit = new Circuit();
  const usart = new I8251(circuit, { clk: 1, rxc: 10 });
  usart.rxd.set(bits >= 0);
  for (const word of [0x4e, 0x04]) usart.writeControl(word);
  if (bits > 0) {
    usart.rxd.set(false);
    circuit.advanceTo(BIT);
    usart.rxd.set(true);
    circuit.advanceTo(bits * BIT);
  }
  usart.rxd.set(false);
  circuit.advanceTo(20 * BIT);
  for (let n = 0; n < 3; n++) {
    usart.readData();
    circuit.advanceTo(circuit.now + 11 * BIT);
    expect([usart.rxrdy.level, usart.readData()]).toEqual([true, 0]);
  }
});
