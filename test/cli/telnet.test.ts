import { expect, test } from 'vitest';
import { Telnet } from '../../src/cli/serial/telnet.js';

const [SE, SB, WILL, WONT, DO, DONT, IAC] = [240, 250, 251, 252, 253, 254, 255];

function session(raw) {
  const replies = [];
  const telnet = new Telnet(raw, (reply) => replies.push(...reply));
  telnet.greet();
  const greeting = replies.splice(0);
  return { greeting, replies, receive: (...sent) => sent.flatMap((byte) => [...telnet.receive(Uint8Array.of(byte))]) };
}

test('only IAC SE ends a subnegotiation', () => {
  expect(session(false).receive(IAC, SB, 31, 0, SE, IAC, IAC, SE, 50, IAC, SE, 65, IAC, IAC)).toEqual([65, 255]);
});

test('unknown options are refused, and answers are not answered', () => {
  const { receive, replies } = session(false);
  receive(IAC, DO, 1, IAC, WILL, 31, IAC, DO, 24, IAC, WONT, 31, IAC, DO, 0);
  expect(replies).toEqual([IAC, DONT, 31, IAC, WONT, 24, IAC, WONT, 0]);
});

test('--raw offers BINARY both ways, in which NUL after CR is data', () => {
  const { greeting, receive } = session(true);
  expect(greeting.slice(-6)).toEqual([IAC, WILL, 0, IAC, DO, 0]);
  expect([receive(IAC, WILL, 0, 13, 0), receive(IAC, WONT, 0, 13, 0)]).toEqual([[13, 0], [13]]);
});
