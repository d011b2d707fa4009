import { describe, expect, test } from 'vitest';
import { MonitorClient, TOO_DAMAGED } from '../../../src/tools/remote/monitor-client.js';
import { bytes } from '../../support/machines.js';

const [ESC, ESCAPED, REFUSED] = ['\x1b', '$#\r\n.', '#\r\n.'];

/**
 * A client at 1,100 baud, where an answer may take 540 ms and a pause is 40 ms. The far end echoes as a monitor does,
 * except that `replies` lists other answers to the first few uses of a key.
 */
function scripted(replies = {}) {
  const far = { sent: '', unread: '', now: 0 };
  const usual = { [ESC]: ESCAPED, '\r': '\r\n' };
  const monitor = new MonitorClient({
    baud: 1100,
    now: () => far.now,
    write(keys) {
      for (const key of String.fromCharCode(...keys)) {
        far.sent += key;
        far.unread += replies[key]?.shift() ?? usual[key] ?? key;
      }
    },
    async read(ms) {
      const text = far.unread;
      far.unread = '';
      if (text === '') far.now += ms;
      return bytes(text);
    },
  });
  return { monitor, far };
}

const times = (count, reply) => Array(count).fill(reply);

describe('go', () => {
  test.each([
    ['\r\nHI', true, 'HI'],
    ['\rHI', true, 'HI'],
    ['', false, ''],
    ['HI', false, 'HI'],
    ['H#I\r\n.', false, 'H#I\r\n.'],
    ['HI\r\n.', false, 'HI\r\n.'],
  ])('after %j for its Enter gives %s, is sent once, and leaves %j to be read', async (reply, isEchoed, left) => {
    const { monitor, far } = scripted({ '\r': [reply] });
    expect(await monitor.go(0x3d00)).toBe(isEchoed);
    expect(far.sent).toBe('G3D00\r');
    expect(await monitor.reader.drain(1000)).toBe(left);
  });

  test.each([
    ['a damaged Enter', { '\r': [`M${REFUSED}`] }, `G3D00\r${ESC}G3D00\r`],
    ['a damaged digit', { D: ['E'] }, `G3D${ESC}G3D00\r`],
  ])('is sent again after %s', async (_, replies, sent) => {
    const { monitor, far } = scripted(replies);
    expect(await monitor.go(0x3d00)).toBe(true);
    expect(far.sent).toBe(sent);
    expect(monitor.retries).toBe(1);
  });

  test('is given up after eight tries', async () => {
    const { monitor, far } = scripted({ G: times(9, '?') });
    await expect(monitor.go(0)).rejects.toThrow(TOO_DAMAGED);
    expect(far.sent).toBe(`G${ESC}`.repeat(8));
  });
});

describe('connect', () => {
  test('takes no prompt without the echo of ESC for an answer', async () => {
    const { monitor, far } = scripted({ [ESC]: ['\r\n.'] });
    await monitor.connect();
    expect(far.sent).toBe(ESC.repeat(2));
  });

  test.each([
    [0, 3],
    [5 * 580, 5],
  ])('with %i ms of patience tries a silent board %i times', async (patience, tries) => {
    const { monitor, far } = scripted({ [ESC]: times(9, '') });
    await expect(monitor.connect(patience)).rejects.toThrow('the board does not answer');
    expect(far.sent).toBe(ESC.repeat(tries));
  });

  test('quotes all that came back', async () => {
    await expect(scripted({ [ESC]: ['a', 'b', 'c'] }).monitor.connect()).rejects.toThrow('the board answers "abc"');
  });
});

describe('insert', () => {
  test('counts a byte when both its digits have been echoed', async () => {
    const { monitor, far } = scripted();
    const counts = [];
    await monitor.insert(0x3d00, Uint8Array.of(0xab, 0xcf), (count) => counts.push(count));
    expect(far.sent).toBe(`I3D00\rABCF${ESC}`);
    expect(counts).toEqual([0, 1, 1, 2]);
    expect(monitor.retries).toBe(0);
  });

  test.each([
    ['a digit', { C: ['?'] }, `I3D00\rABCF${ESC}I3D01\rCF56${ESC}`],
    ['the CR', { '\r': ['?\n'] }, `I3D00\r${ESC}I3D00\rABCF56${ESC}`],
    ['the LF', { '\r': ['\r?'] }, `I3D00\r${ESC}I3D00\rABCF56${ESC}`],
  ])('goes on from the last good byte when %s is damaged', async (_, replies, sent) => {
    const { monitor, far } = scripted(replies);
    await monitor.insert(0x3d00, Uint8Array.of(0xab, 0xcf, 0x56));
    expect(far.sent).toBe(sent);
    expect(monitor.retries).toBe(1);
  });

  test('is given up after eight tries with no progress', async () => {
    const { monitor, far } = scripted({ I: times(9, '?') });
    await expect(monitor.insert(0, Uint8Array.of(1))).rejects.toThrow(TOO_DAMAGED);
    expect(far.sent.match(/I/g)).toHaveLength(8);
  });

  test('has eight more tries after some progress', async () => {
    const { monitor } = scripted({ I: [...times(7, '?'), 'I', ...times(7, '?')], C: ['?'] });
    await monitor.insert(0, Uint8Array.of(0xab, 0xcf));
    expect(monitor.retries).toBe(15);
  });
});

describe('display', () => {
  test.each([
    ['\r\n0001 AB\r\n.', 'D0001,0002\r'],
    ['\r\n0001 A', `D0001,0002\r${ESC}`],
  ])('gives %j, having sent %j', async (reply, sent) => {
    const { monitor, far } = scripted({ '\r': [reply] });
    expect(await monitor.display(1, 2)).toBe(reply);
    expect(far.sent).toBe(sent);
  });

  test('waits longer after each silence, and gives up after the third', async () => {
    const { monitor, far } = scripted({ D: ['?'], [ESC]: times(9, '') });
    await expect(monitor.display(0, 0)).rejects.toThrow('the board has stopped answering');
    expect(far.now).toBe((1 + 2 + 3) * 540 + 3 * 40);
  });

  test('gives up after eight answers that are no prompt', async () => {
    const { monitor, far } = scripted({ D: ['?'], [ESC]: ['', '', '?', '', '', '?', '', '', '?'] });
    await expect(monitor.display(0, 0)).rejects.toThrow(TOO_DAMAGED);
    expect(far.sent).toBe(`D${ESC.repeat(8)}`);
  });
});
