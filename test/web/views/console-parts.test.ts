import { describe, expect, test, vi } from 'vitest';
import { LIMITS } from '../../../src/core/limits.js';
import { fontSizeFor } from '../../../src/web/views/console/crt-font.js';
import { isControlKey, teletypeKeyOf } from '../../../src/web/views/console/keys.js';
import { PaperRoll } from '../../../src/web/views/console/paper-roll.js';
import { takeText } from '../../../src/web/views/console/text-input.js';
import { Transcript } from '../../../src/web/views/console/transcript.js';
import { bytesOf } from '../../support/workbench.js';

describe('Teletype paper', () => {
  function printed(text) {
    const roll = new PaperRoll();
    roll.print(text);
    return roll.lines;
  }

  test.each([
    ['AB\r\nC', [['AB'], ['C']]],
    ['AB\nC', [['AB'], ['  C']]],
    ['A\x07 B', [['A B']]],
    ['AB\r X', [['AX', ' B']]],
    ['A\rA', [['A']]],
    ['1\r2\r3\r4\r5', [['5', '4', '3', '2']]],
    [`${' '.repeat(71)}AB`, [['B'.padStart(72), 'A'.padStart(72)]]],
  ])('%j', (text, layers) => expect(printed(text).map((line) => line.layers)).toEqual(layers));

  test('keeps the last 1000 lines', () => {
    const lines = printed('\n'.repeat(1000));
    expect(lines).toHaveLength(1000);
    expect(lines[0].number).toBe(1);
  });
});

describe('a transcript', () => {
  const frame = (printed, printer = '', warnings = []) => ({
    printed: bytesOf(printed),
    printer: bytesOf(printer),
    warnings,
  });

  test('of a CRT keeps the last 64 KB, and passes new text on', () => {
    const transcript = new Transcript('crt');
    transcript.add(frame('A'.repeat(65_536)));
    const shown = [];
    transcript.shown.listen((text) => shown.push(text));
    transcript.add(frame(''));
    transcript.add(frame('B'));
    expect(transcript.screen).toBe(`${'A'.repeat(65_535)}B`);
    expect(shown).toEqual(['B']);
  });

  test('punches only while the punch is on and has tape', () => {
    const transcript = new Transcript('teletype');
    transcript.add(frame('A'));
    transcript.punching = true;
    transcript.add(frame('B'));
    expect(transcript.punched).toEqual(bytesOf('B'));
    transcript.punched = new Uint8Array(LIMITS.tapeBytes - 1);
    transcript.add(frame('C'));
    expect(transcript.punching).toBe(false);
  });

  test('keeps the printer output and the first 100 warnings', () => {
    const transcript = new Transcript('teletype');
    transcript.add(frame('', 'A\r\n', [0]));
    transcript.add(frame('', 'B', Array(100).fill(1)));
    expect(transcript).toMatchObject({ printer: 'A\nB', warnings: [0, ...Array(99).fill(1)] });
  });
});

test.each([
  [{ key: 'Enter' }, '\r', true],
  [{ key: 'Backspace' }, '\x7f', true],
  [{ key: 'Escape' }, '\x1b', true],
  [{ key: 'ArrowUp' }, undefined, true],
  [{ key: 'Tab' }, undefined, false],
  [{ key: 'c' }, undefined, false],
  [{ key: 'c', ctrlKey: true }, '\x03', true],
  [{ key: 'r', ctrlKey: true }, undefined, true],
  [{ key: 'v', ctrlKey: true }, undefined, false],
  [{ key: 'c', ctrlKey: true, altKey: true }, undefined, false],
  [{ key: 'c', ctrlKey: true, metaKey: true }, undefined, false],
  [{ key: 'c', ctrlKey: true, shiftKey: true }, undefined, true],
  [{ key: 'Home', type: 'keyup' }, undefined, false],
  [{ key: 'Home', isComposing: true }, undefined, false],
])('the key %j is %j on the Teletype, and a control key on the CRT: %s', (fields, character, isControl) => {
  const event = { type: 'keydown', ctrlKey: false, ...fields };
  expect(teletypeKeyOf(event)).toBe(character);
  expect(isControlKey(event)).toBe(isControl);
});

// 80 columns of 12.5 px take 610 px, and the scroll bar 16.
test.each([
  [300, 10],
  [625.5, 12],
  [626.5, 12.5],
  [2000, 16],
])('a CRT %d px wide has a font of %d px', (width, size) => expect(fontSizeFor(width)).toBe(size));

test.each([
  ['input', {}, ['composing ', 'AB'], ''],
  ['input', { isComposing: true }, ['composing AB'], 'AB'],
  ['compositionend', {}, ['composing ', 'AB'], ''],
  ['beforeinput', { inputType: 'deleteContentBackward' }, ['\x7f'], 'AB'],
  ['beforeinput', { inputType: 'deleteContentBackward', isComposing: true }, [], 'AB'],
  ['beforeinput', { inputType: 'insertText' }, [], 'AB'],
])('a field that holds AB gets %s %j', (type, fields, expected, left) => {
  const field = Object.assign(new EventTarget(), { value: 'AB' });
  const taken = [];
  takeText(field, { text: (text) => taken.push(text), composing: (text) => taken.push(`composing ${text}`) });
  field.dispatchEvent(Object.assign(new Event(type), fields));
  expect(taken).toEqual(expected);
  expect(field.value).toBe(left);
});

test('an empty field types nothing, and a field is left alone once its text is no longer taken', () => {
  const listeners = new Map();
  const field = {
    value: '',
    addEventListener: (type, listener, captures) => listeners.set(`${type} ${captures}`, listener),
    removeEventListener: (type, _, captures) => listeners.delete(`${type} ${captures}`),
  };
  const sink = { text: vi.fn() };
  const event = { type: 'input', target: field, stopPropagation: vi.fn() };
  const stop = takeText(field, sink);
  listeners.get('input true')(event);
  expect(event.stopPropagation).toHaveBeenCalledOnce();
  expect(sink.text).not.toHaveBeenCalled();
  stop();
  expect(listeners.size).toBe(0);
});
