import { describe, expect, test } from 'vitest';
import { Circuit } from '../../../src/core/circuit.js';
import { Emitter } from '../../../src/core/signal.js';
import { Board } from '../../../src/hardware/board/board.js';
import { assemble, flatten, milliseconds } from '../../../src/index.js';
import { KeyQueue } from '../../../src/machine/waiting/key-queue.js';

const MS = milliseconds(1);
/** Nine bits of 2,048 ticks, so a character takes 1 ms. */
const FORMAT = { dataBits: 7, parity: 'none', stopBits: 1, bitTicks: 2048 };

const COMPUTING = `
GO:     INX  H
        JMP  GO`;
const WAITING = `
GO:     INX  H
        IN   0EDH
        ANI  2
        JZ   GO
        IN   0ECH
        OUT  0ECH
        JMP  GO`;
const POLLING_FOR_BREAK = `
GO:     IN   0EDH
        ANI  2
        JZ   GO
        IN   0ECH
        XRA  A
        JMP  GO`;

/** A queue on a board whose CPU stands still at the start of `source`. The terminal notes when it sends each key. */
function bench(source, { polls = false, slowTyping = false, ...config } = {}) {
  const circuit = new Circuit();
  const board = new Board(circuit.scope('board'), { rom: { image: flatten(assemble(source)) }, ...config });
  const { usart } = board.serial;
  usart.writeControl(0x4e);
  usart.writeControl(0x27);
  const sent = [];
  let freeAt = 0;
  const terminal = {
    freed: new Emitter(),
    format: () => FORMAT,
    get canSend() {
      return circuit.now >= freeAt;
    },
    send(key) {
      sent.push(`${JSON.stringify(String.fromCharCode(key)).slice(1, -1)} at ${circuit.now / MS}`);
      freeAt = circuit.now + MS;
    },
  };
  const loader = { pending: false };
  const queue = new KeyQueue(circuit.scope('keys'), terminal, board, loader, slowTyping);
  /** Lets time pass, and gives the milliseconds at which the queue looked at the firmware. */
  const runTo = (ms) => {
    const looks = [];
    while (queue.lookAt <= ms * MS && looks.length < 1000) {
      circuit.advanceTo(queue.lookAt);
      board.serial.state.polled ||= polls;
      looks.push(circuit.now / MS);
      queue.look();
    }
    circuit.advanceTo(ms * MS);
    return looks;
  };
  return { circuit, board, usart, terminal, loader, queue, sent, runTo };
}

describe('firmware that waits for a key', () => {
  test('gets one at each character time', () => {
    const { queue, runTo, sent, circuit } = bench(WAITING);
    queue.add('abc', 'typed');
    expect(runTo(10)).toEqual([0, 1, 2]);
    expect(sent).toEqual(['a at 0', 'b at 1', 'c at 2']);
    expect(circuit.scheduler.next).toBe(Infinity);
  });

  test.each([
    ['its receiver is off', ({ usart }) => usart.writeControl(0x23)],
    ['it has not read the last key', ({ usart }) => Object.assign(usart.state, { rxFull: true })],
    ['it is still sending', ({ usart }) => Object.assign(usart.state, { txFull: true })],
    ['the program has not been loaded', ({ loader }) => Object.assign(loader, { pending: true })],
  ])('gets none while %s', (_, prepare) => {
    const system = bench(WAITING);
    prepare(system);
    system.queue.add('a', 'typed');
    system.runTo(3);
    expect(system.sent).toEqual([]);
  });

  test('gets only the low byte of a character', () => {
    const { queue, runTo, sent } = bench(WAITING, { slowTyping: true, polls: true });
    queue.add('\u0241', 'typed');
    runTo(1100);
    expect(sent).toEqual(['A at 1020']);
  });
});

describe('busy firmware', () => {
  test('is looked at every eighth of a character, and later after an eighth of the time that the key has waited', () => {
    const { queue, runTo } = bench(COMPUTING);
    runTo(5);
    queue.add('a', 'typed');
    const waited = runTo(6.3).map((ms) => (ms - 5) * 64);
    expect(waited).toEqual([0, 8, 16, 24, 32, 40, 48, 56, 64, 72, 81]);
  });

  test('that was idle is left alone for three characters after a key', () => {
    const { queue } = bench(COMPUTING);
    queue.add('ab', 'typed');
    expect(queue.typeNext()).toBe(true);
    expect(queue.lookAt).toBe(3 * MS);
    expect(queue.typeNext()).toBe(false);
  });

  test('that takes keys by interrupt gets a line after 1,020 ms, and each key in it after 40 ms', () => {
    const { queue, runTo, sent, usart } = bench(COMPUTING, { interrupts: ['rxrdy'] });
    const echo = () => {
      usart.txd.set(false);
      usart.txd.set(true);
    };
    queue.add('a\rb', 'typed');
    for (const ms of [1020, 1061]) {
      runTo(ms);
      echo();
    }
    runTo(3000);
    expect(sent.slice(0, 2)).toEqual(['a at 1020', expect.stringMatching(/^\\r at 106[01]/)]);
    expect(sent[2]).toBe('b at 2081');
  });

  test.each([
    ['sends', ({ usart }) => usart.txd.set(false)],
    ['sees its receive line move', ({ usart }) => [false, true].map((level) => usart.rxd.set(level))],
    ['switches the tape reader', ({ usart }) => usart.writeControl(0x25)],
    ['uses a diskette', ({ board }) => board.bus.transferred.emit({ address: 0, write: false })],
  ])('that %s starts the quiet second again', (_, act) => {
    const system = bench(COMPUTING, { interrupts: ['rxrdy'] });
    system.queue.add('a', 'typed');
    system.runTo(500);
    act(system);
    system.runTo(2000);
    expect(system.sent).toEqual(['a at 1520']);
  });

  test('whose only polls came before the quiet gets no key', () => {
    const { queue, runTo, sent, board } = bench(COMPUTING);
    board.serial.state.polled = true;
    queue.add('a', 'typed');
    runTo(1500);
    expect(sent).toEqual([]);
  });

  test('that would drop the key is asked again after an eighth of the quiet time', () => {
    const { queue, runTo, sent } = bench(POLLING_FOR_BREAK, { polls: true, slowTyping: true });
    queue.add('a', 'typed');
    expect(runTo(1200).slice(-2)).toEqual([1020, 1020 + 1020 / 8]);
    expect(sent).toEqual([]);
  });
});

test('slow typing counts the pause before each line, and not those within it', () => {
  const { queue, runTo, sent } = bench(WAITING, { slowTyping: true, polls: true });
  runTo(100);
  queue.add('ab', 'typed');
  runTo(2000);
  expect(sent).toHaveLength(2);
  expect(queue.pauses).toBe(920 * MS);
});

describe('a pressed key', () => {
  test('is tried again every 2 ms until it goes', () => {
    const { queue, circuit, sent } = bench(COMPUTING);
    queue.add('abc', 'pressed');
    circuit.advanceTo(4 * MS);
    expect(sent).toEqual(['a at 0', 'b at 2', 'c at 4']);
    expect(circuit.scheduler.next).toBe(Infinity);
  });

  test('passes typed keys after they have stood for 3 s, and leaves them in order', () => {
    const { queue, circuit, sent } = bench(COMPUTING);
    circuit.advanceTo(10 * MS);
    queue.add('a', 'typed');
    queue.add('X', 'pressed');
    queue.add('b', 'typed');
    for (const ms of [3020, 3021]) {
      circuit.advanceTo(ms * MS);
      queue.typeNext();
    }
    expect(sent).toEqual(['X at 3010', 'a at 3020', 'b at 3021']);
  });

  test('that is cancelled leaves no timer', () => {
    const { queue, circuit } = bench(COMPUTING);
    queue.add('ab', 'pressed');
    queue.cancel();
    expect(queue.lookAt).toBe(Infinity);
    expect(circuit.scheduler.next).toBe(Infinity);
  });
});

describe('bytes on the line', () => {
  test('wait for the program, and then go even if the receiver is switched off', () => {
    const { queue, runTo, sent, loader, usart, terminal, circuit } = bench(COMPUTING);
    loader.pending = true;
    queue.add('ab', 'line');
    expect(sent).toEqual([]);
    loader.pending = false;
    runTo(0);
    usart.writeControl(0x23);
    circuit.advanceTo(MS);
    terminal.freed.emit();
    expect(sent).toEqual(['a at 0', 'b at 1']);
  });

  test('start at once if the receiver is on', () => {
    const { queue, sent } = bench(COMPUTING);
    queue.add('a', 'line');
    expect(sent).toEqual(['a at 0']);
  });
});

test('the queue holds 1 MB and no more', () => {
  const { queue } = bench(COMPUTING);
  queue.add('x'.repeat(2 ** 20), 'typed');
  expect(() => queue.add('y', 'typed')).toThrow('more than 1 MB of keys');
  expect(queue.queued).toBe(2 ** 20);
});
