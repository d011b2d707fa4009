import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { showProgress } from '../../../src/cli/remote/with-port.js';
import { errorText, warningText } from '../../../src/cli/terminal/advice.js';
import { Keyboard } from '../../../src/cli/terminal/keyboard.js';
import { print, say, sayOnce, showStatus, table } from '../../../src/cli/terminal/messages.js';
import { StatusDisplay } from '../../../src/cli/terminal/status-display.js';
import { assemble, Machine } from '../../../src/index.js';
import { pass } from '../../support/machines.js';
import { fakeStreams } from '../in-process.js';

describe('the keyboard', () => {
  const MENU_LINE = 'Ctrl-] then: r reset, t tape\n';

  function typing(keys) {
    const streams = fakeStreams();
    const seen = { sent: '', acts: [], modes: [] };
    const stdin = Object.assign(new PassThrough(), {
      setRawMode(raw) {
        seen.modes.push(raw);
        return stdin;
      },
    });
    streams.stdin = stdin;
    const menu = [
      { key: 'r', label: 'reset', act: () => seen.acts.push('reset') },
      { key: 't', label: 'tape', question: 'File:', act: (answer) => seen.acts.push(answer) },
    ];
    const keyboard = new Keyboard(menu, (bytes) => {
      seen.sent += Buffer.from(bytes).toString();
    });
    stdin.emit('data', Buffer.from(keys));
    keyboard.close();
    return { ...seen, err: streams.err.replace(`sbc80: ${MENU_LINE}`, '') };
  }

  test.each([
    ['ab', 'ab', []],
    ['a\x1drb', 'ab', ['reset']],
    ['\x1dR\x1d\x12', '', ['reset', 'reset']],
    ['\x1d2a', 'a', []],
    ['\x1d\x1dr', '\x1dr', []],
    ['\x1dta b\rc', 'c', ['a b']],
    ['\x1dt"a b" \n', '', ['a b']],
    ['\x1dtabé\x7f\x08\x1fc\r', '', ['ac']],
    ['\x1dta\x1bb', 'b', []],
    ['\x1dta\x03b', 'b', []],
    ['\x1dt\r', '', []],
  ])('%j sends %j and does %j', (keys, sent, acts) => {
    expect(typing(keys)).toMatchObject({ sent, acts });
  });

  test.each([
    ['\x03', ''],
    ['\x03a\x03', ''],
    ['\x03\x03', `sbc80: Ctrl-C goes to the board. ${MENU_LINE}`],
    ['\x1dx', `sbc80: ${MENU_LINE}`],
    ['\x1dta\r', 'File: \r\x1b[KFile: a\n'],
  ])('%j shows %j', (keys, err) => {
    expect(typing(keys).err).toBe(err);
  });

  test('is in raw mode until it is closed', () => {
    expect(typing('').modes).toEqual([true, false]);
  });
});

describe('messages', () => {
  test.each([
    [true, 'a', '\nb\n'],
    [true, 'a\n', 'b\n'],
    [true, Uint8Array.of(0x41), '\nb\n'],
    [true, Uint8Array.of(0x41, 0x0a), 'b\n'],
    [false, 'a', 'b\n'],
  ])('with isTTY %s, a message after %j is %j', (isTTY, printed, err) => {
    const streams = fakeStreams({ isTTY });
    print(printed);
    say('b');
    expect(streams.err).toBe(err);
  });

  test('a status line is drawn over the last, fits the terminal, and is ended before other output', () => {
    const streams = fakeStreams({ isTTY: true });
    showStatus('a');
    showStatus('b'.repeat(30));
    print('c');
    expect(streams.err).toBe(`\r\x1b[Ka\r\x1b[K${'b'.repeat(19)}\n`);
  });

  test('sayOnce does not repeat itself', () => {
    const streams = fakeStreams();
    sayOnce('only once');
    sayOnce('only once');
    expect(streams.err).toBe('only once\n');
  });

  test('a table lines up its columns', () => {
    const rows = [
      ['a', 'long'],
      ['bbb', 'c'],
    ];
    expect(table(rows, '>')).toBe('>a    long\n>bbb  c');
  });

  test('progress in a log has a line for each quarter', () => {
    const streams = fakeStreams();
    const progress = showProgress();
    for (let done = 0; done <= 8; done++) progress('loading', done, 8);
    expect(streams.err).toBe([2, 4, 6, 8].map((done) => `loading: ${done} of 8 bytes\n`).join(''));
  });
});

describe('advice', () => {
  test.each([
    [undefined, 'bad'],
    ['not-a-snapshot', 'bad. Make one with --save'],
  ])('for an error of kind %s', (kind, text) => {
    expect(errorText({ message: 'bad', kind })).toBe(text);
  });

  test('for a warning names the flags that help', () => {
    const warning = { kind: 'stack-overflow', pc: 0, time: 0, cause: 'cause', mend: 'Fix it', variation: 7 };
    expect(warningText(warning)).toMatch(/^warning: .*Fix it\. Use "sbc80 run --profile -" .* add --variation 7\.$/);
  });
});

describe('the status display', () => {
  test('shows 25 warnings of a kind, and then says that there are more', () => {
    const streams = fakeStreams();
    const machine = new Machine({});
    let flushes = 0;
    const status = new StatusDisplay(machine, false, () => flushes++);
    for (let pc = 0; pc < 30; pc++) machine.warnings.emit({ kind: 'bus-timeout', pc, time: 0, cause: 'c', mend: 'M' });
    expect(streams.err.split('\n').slice(25)).toEqual(['warning: there are more of kind bus-timeout, not shown', '']);
    expect(status.warnings).toBe(30);
    expect(flushes).toBe(26);
  });

  function panelAfter(pauses, isTTY = false) {
    const streams = fakeStreams({ isTTY });
    const devices = [{ type: 'switches', name: 's', pins: 'port4.0-3' }];
    const machine = new Machine({ program: assemble('GO: INX B\n JMP GO'), devices });
    const status = new StatusDisplay(machine, false, () => {});
    for (const [n, ms] of pauses.entries()) {
      pass(machine, ms);
      machine.setDevice('s', String(n + 1));
    }
    status.flush(!isTTY);
    return streams.err;
  }

  test.each([
    [[30, 30], '0.000 0.030 0.060'],
    [[30, 0.2], '0.000 0.030'],
    [[10, 5, 30], '0.000 0.015 0.045'],
  ])('on a pipe, changes after %j ms are shown for %s s', (pauses, times) => {
    expect(
      panelAfter(pauses)
        .match(/\d\.\d+(?= s {2}s \[)/g)
        .join(' '),
    ).toBe(times);
  });

  test('on a terminal, only the latest panel is drawn', () => {
    expect(panelAfter([30, 30], true).split('\r\x1b[K')).toEqual(['', expect.stringMatching(/^s \[.*\]$/)]);
  });
});
