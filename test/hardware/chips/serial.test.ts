import { describe, expect, test } from 'vitest';
import { describeFormat } from '../../../src/hardware/chips/serial/frame.js';
import { Receiver } from '../../../src/hardware/chips/serial/receiver.js';
import { SyncReceiver } from '../../../src/hardware/chips/serial/sync-receiver.js';
import { Transmitter } from '../../../src/hardware/chips/serial/transmitter.js';
import { Circuit, I8251 } from '../../../src/index.js';

const BIT = 10;
const FORMAT = { dataBits: 5, parity: 'none', stopBits: 2, bitTicks: BIT };

/** Puts bits on a line, first to last. */
function feed(circuit, line, bits) {
  for (const bit of bits.replaceAll(' ', '')) {
    line.set(bit === '1');
    circuit.advanceTo(circuit.now + BIT);
  }
}

describe('an asynchronous receiver', () => {
  function received(bits) {
    const circuit = new Circuit();
    const line = circuit.wire('line', true);
    const characters = [];
    new Receiver(circuit, line, {
      format: () => FORMAT,
      startBitCentre: () => circuit.now + BIT / 2,
      receive: (character) => characters.push({ ...character, at: circuit.now }),
    });
    feed(circuit, line, bits);
    return characters;
  }

  test.each([
    ['high', '0 10010 1', false],
    ['low', '0 10010 0', true],
  ])('gives a character at the centre of a %s stop bit', (_, bits, framingError) => {
    expect(received(bits)).toEqual([{ data: 9, parityError: false, framingError, at: 65 }]);
  });

  test('needs only the first of two stop bits', () => {
    expect(received('0 11111 1  0 00000 1')).toMatchObject([
      { data: 31, framingError: false },
      { data: 0, framingError: false },
    ]);
  });
});

describe('a synchronous receiver', () => {
  function hunting(syncs) {
    const circuit = new Circuit();
    const line = circuit.wire('line', true);
    const events = [];
    const receiver = new SyncReceiver(circuit, line, {
      format: () => FORMAT,
      syncCharacters: () => syncs,
      syncDetected: () => events.push('sync'),
      receive: ({ data }) => events.push(data),
    });
    receiver.hunt();
    return { circuit, receiver, events, send: (bits) => feed(circuit, line, bits) };
  }

  test.each([
    ['the first sync character twice', [1, 2], '10000 10000 01000 11000', ['sync', 3]],
    ['sync characters among the data', [1, 2], '10000 01000 10000 01000', ['sync', 1, 2, 'sync']],
    ['a sync character with more bits than the format', [0xe1], '10000 11000', ['sync', 3]],
    ['no sync character', [], '10000 00000', []],
  ])('with %s', (_, syncs, bits, expected) => {
    const { send, events } = hunting(syncs);
    send(bits);
    expect(events).toEqual(expected);
  });

  test('is still hunting between its two sync characters', () => {
    const { send, receiver } = hunting([1, 2]);
    send('10000');
    expect(receiver.hunting).toBe(true);
    send('01000');
    expect(receiver.hunting).toBe(false);
  });

  test('sleeps on a steady line', () => {
    const { send, circuit } = hunting([1]);
    send('11111');
    expect(circuit.scheduler.next).toBe(Infinity);
  });

  test('takes nothing after it is stopped', () => {
    const { send, receiver, events } = hunting([1]);
    send('10000');
    receiver.stop();
    send('10000 10000');
    expect(events).toEqual(['sync']);
  });
});

test('a transmitter that is stopped in a character returns to mark at once', () => {
  const transmitter = new Transmitter(new Circuit(), () => {});
  transmitter.sendFrame(0, FORMAT);
  transmitter.stop();
  expect(transmitter.line.level).toBe(true);
  expect(transmitter.busy).toBe(false);
});

test('a format is named as a terminal names it', () => {
  expect(describeFormat({ dataBits: 7, parity: 'even', stopBits: 1.5 })).toBe('7E1.5');
});

describe('an 8251 at 7E1, with a clock for each bit', () => {
  const [TXEN, RXE, IR] = [0x01, 0x04, 0x40];

  function bench(command) {
    const circuit = new Circuit();
    const usart = new I8251(circuit, { clk: 1, txc: BIT, rxc: BIT });
    const mishaps = [];
    usart.mishaps.listen((mishap) => mishaps.push(mishap));
    usart.cts.set(true);
    usart.writeControl(0x79);
    usart.writeControl(command);
    return { circuit, usart, mishaps };
  }

  test.each([
    [RXE, '0 1000001 0 1', []],
    [RXE, '0 1000001 1 1', ['parity']],
    [RXE, '0 1000001 0 0', ['framing']],
    [RXE, '0 1000001 0 1  0 1000001 0 1', ['overrun']],
    [0, '0 1000001 1 1', []],
  ])('with the command %i, reports %s as %j', (command, bits, expected) => {
    const { circuit, usart, mishaps } = bench(command);
    feed(circuit, usart.rxd, bits);
    expect(mishaps).toEqual(expected);
  });

  test.each([
    [0, TXEN, []],
    [0, 0, []],
    [0, IR, []],
    [1, TXEN, []],
    [1, 0, ['disabled-while-sending']],
    [1, IR, ['reset-while-sending']],
    [2, TXEN, ['overwritten']],
  ])('after %i bytes to send, reports the command %i as %j', (bytes, command, expected) => {
    const { usart, mishaps } = bench(TXEN);
    for (let n = 0; n < bytes; n++) usart.writeData(0);
    usart.writeControl(command);
    expect(mishaps).toEqual(expected);
  });

  test.each([
    [4, 20],
    [5, 30],
  ])('starts a byte from tick %i at tick %i: the first fall of TxC after 16 clocks', (written, start) => {
    const { circuit, usart } = bench(TXEN);
    circuit.advanceTo(written);
    usart.writeData(0);
    expect(circuit.scheduler.next).toBe(start);
  });

  test.each([0, 3])('has nothing under way after a reset, %i bits into a character each way', (bits) => {
    const { circuit, usart } = bench(TXEN | RXE);
    usart.writeData(0);
    usart.rxd.set(false);
    circuit.advanceTo(bits * BIT);
    usart.reset();
    expect(circuit.scheduler.next).toBe(Infinity);
    expect(usart.txd.level).toBe(true);
    expect(usart.mode).toBeUndefined();
  });

  test('raises the TxE pin only while it is enabled and empty', () => {
    const { usart } = bench(0);
    expect(usart.txe.level).toBe(false);
    usart.writeControl(TXEN);
    expect(usart.txe.level).toBe(true);
    usart.writeData(0);
    expect(usart.txe.level).toBe(false);
  });
});
