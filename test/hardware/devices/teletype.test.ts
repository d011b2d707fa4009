import { describe, expect, test } from 'vitest';
import { Circuit } from '../../../src/core/circuit.js';
import { joinSerial } from '../../../src/hardware/devices/cable.js';
import { Connector, Pins } from '../../../src/hardware/devices/connector.js';
import { J3 } from '../../../src/hardware/devices/j3.js';
import { parsePins } from '../../../src/hardware/devices/pin-names.js';
import { Teletype } from '../../../src/hardware/devices/teletype.js';
import { milliseconds } from '../../../src/index.js';

describe('a Teletype that is wired to itself', () => {
  function bench(tape = [1, 2, 3]) {
    const circuit = new Circuit();
    const [line, relay] = [circuit.wire('line', true), circuit.wire('relay')];
    const teletype = new Teletype(circuit.scope('teletype'), { from: line, to: line }, relay);
    const received = [];
    teletype.received.listen(({ data }) => received.push(data));
    teletype.loadTape(Uint8Array.from(tape));
    return { teletype, relay, received, runTo: (ms) => circuit.advanceTo(milliseconds(ms)) };
  }

  test.each([
    [9.9, 0],
    [10, 1],
    [109.9, 1],
    [110.1, 2],
    [1000, 3],
  ])('%f ms after its relay closes has begun %i frames', (ms, frames) => {
    const { teletype, relay, runTo } = bench();
    relay.set(true);
    runTo(ms);
    expect(teletype.tapePosition).toBe(frames);
  });

  test.each([
    [9, []],
    [40, [1]],
  ])('reads in a pulse of %i ms the frames %j', (ms, frames) => {
    const { relay, runTo, received } = bench();
    relay.set(true);
    runTo(ms);
    relay.set(false);
    runTo(1000);
    expect(received).toEqual(frames);
  });

  test('starts a new tape from its beginning, if the relay is closed', () => {
    const { teletype, relay, runTo, received } = bench([1]);
    relay.set(true);
    runTo(500);
    teletype.loadTape(Uint8Array.of(4, 5));
    runTo(1000);
    expect(received).toEqual([1, 4, 5]);
  });

  test('shows the frames that come next', () => {
    const { teletype, relay, runTo } = bench([1, 2, 3, 4]);
    relay.set(true);
    runTo(10);
    expect(teletype.tapeAhead(2)).toEqual(Uint8Array.of(2, 3));
    expect(teletype.tapeLength).toBe(4);
  });

  test('obeys XOFF with a parity bit, and no other character', () => {
    const { teletype, runTo } = bench();
    teletype.obeyXonXoff();
    teletype.send(0x12);
    runTo(200);
    expect(teletype.canSend).toBe(true);
    teletype.send(0x93);
    runTo(400);
    expect(teletype.canSend).toBe(false);
  });
});

test.each([
  ['ttyTx', 'ttyRx', true],
  ['receivedData', 'transmittedData', true],
  ['clearToSend', 'requestToSend', false],
  ['dataSetReady', 'dataTerminalReady', false],
])('a crossed cable joins %s to %s, which rest at %s', (from, to, rest) => {
  const circuit = new Circuit();
  const [one, other] = ['one', 'other'].map((name) => new J3(circuit.scope(name)));
  expect(other[to].level).toBe(rest);
  joinSerial(one, other);
  expect(other[to].level).toBe(rest);
  one[from].set(!rest);
  expect(other[to].level).toBe(!rest);
  expect(one[to].level).toBe(rest);
});

describe('pins', () => {
  const connector = () => new Connector(new Circuit(), 'J2');
  const pinsOn = (own, names) => new Pins(own, parsePins(names).lines);

  test('that are out of order have their bits in the order of their names', () => {
    const own = connector();
    const pins = pinsOn(own, ['port5.1', 'port4.0', 'port4.7']);
    pins.drive(0b100);
    expect(pins.read()).toBe(0b100);
    expect(own.levels.level).toBe(0xfffdfe);
  });

  test('tell a watcher of their own changes, with the levels before, until it stops', () => {
    const own = connector();
    const [pins, others] = [pinsOn(own, 'port5.0-1'), pinsOn(own, 'port4')];
    const changes = [];
    const stop = pins.watch((levels, before) => changes.push({ levels, before }));
    others.drive(0);
    pins.drive(1);
    stop();
    pins.release();
    expect(changes).toEqual([{ levels: 1, before: 3 }]);
  });

  test('stay low until the last driver lets go', () => {
    const own = connector();
    const [one, other] = [pinsOn(own, 'port4.0'), pinsOn(own, 'port4.0')];
    one.drive(0);
    other.drive(0);
    one.release();
    expect(one.read()).toBe(0);
    other.release();
    expect(one.read()).toBe(1);
  });
});
