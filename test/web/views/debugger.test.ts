import { describe, expect, test } from 'vitest';
import { all, attributes, fire, key, named, one, press, submit, text, texts, usePage } from '../../support/page.js';
import { pressed, show } from '../../support/views.js';
import { LAMPS, textIn } from '../../support/workbench.js';

usePage();

describe('the debugger', () => {
  test('steps by lines, forwards and back', async () => {
    const bench = await show('StepButtons', LAMPS, 5);
    const lines = [];
    for (const name of ['Step', 'Out', 'Step back', 'Reverse', 'Over']) {
      await press(name);
      lines.push(bench.frame.place.line);
    }
    expect(lines).toEqual([7, 6, 9, 5, 6]);
  });

  test.each([
    ['Enter', '0x1f', 0x1f, undefined],
    ['Enter', ' ffH ', 0xff, undefined],
    ['Enter', '100', 5, 'A takes a number in hex, from 0 to FF.'],
    ['Escape', '1', 5, undefined],
  ])('%s in register A, after %j', async (name, typed, value, notice) => {
    const bench = await show('RegisterStrip', LAMPS, 8);
    await press('A: 05');
    named('New value of A').value = typed;
    await key(named('New value of A'), name);
    expect(bench.frame.registers.a).toBe(value);
    expect(bench.notice?.text).toBe(notice);
    expect(document.activeElement.getAttribute('aria-label')).toMatch(/^A: /);
  });

  test('a click turns a flag over', async () => {
    const bench = await show('RegisterStrip', LAMPS, 8);
    expect(text('[data-register=SP] dd')).toBe('3FFE');
    const carry = bench.frame.registers.f & 1;
    await press(`Flag CY: ${carry}`);
    expect(bench.frame.registers.f & 1).toBe(1 - carry);
  });

  test('memory is changed, moved and folded', async () => {
    const bench = await show('MemoryView', LAMPS, 8);
    const first = () => text('.dump .quiet');
    expect(all('.dump li')).toHaveLength(8);
    await press(/^3D09H/);
    named('New value of 3D09H').value = '41';
    await key(named('New value of 3D09H'), 'Enter');
    expect(texts('.dump li:nth-child(2) .quiet')).toEqual(['3D08', expect.stringMatching(/^.A/)]);
    await press('Higher addresses');
    expect(first()).toBe('3D40');
    await submit(named('Memory address or symbol'), 'SHOW');
    expect(first()).toBe('000D');
    await press('Lower addresses');
    await fire(one('.dump'), 'wheel', { deltaY: 99 });
    expect(first()).toBe('FFD5');
    await press(one('.fold'));
    expect(bench.frame.memory).toBeUndefined();
  });

  test('takes commands and removes breakpoints', async () => {
    const bench = await show('DebuggerView', LAMPS, 8);
    expect(text('.listing [aria-current=true]')).toMatch(/^000F D3 ?E4 OUT/);
    await submit(named('Debugger command'), 'set B = 7');
    expect(bench.frame.registers.b).toBe(7);
    expect(pressed('Breakpoint at 000F')).toBe('true');
    await press(/^Remove: /);
    await press('Breakpoint at 0011');
    expect(attributes('.dot[aria-pressed=true]', 'aria-label')).toEqual(['Breakpoint at 0011']);
  });

  test('moves the disassembly, and keeps a note', async () => {
    const bench = await show('DebuggerView', LAMPS, 8);
    await submit(named('Disassemble from'), '2');
    expect(pressed('Follow the PC')).toBe('false');
    await press(one('.listing .line'));
    await submit(one('dialog [name=label]'), 'HERE');
    expect(text('.noted .line')).toMatch(/^0002 .*HERE/);
    expect(textIn(bench.project.files, 'notes.yaml')).toContain('{ at: 0002H, label: HERE }');
    one('.all-memory').scrollTop = 130;
    await fire(one('.all-memory'), 'scroll');
    expect(text('.line')).toMatch(/^000D/);
    await key(one('.dot'), 'ArrowUp');
    expect(text('.line')).toMatch(/^000A/);
    Object.defineProperty(one('.dot').closest('li'), 'offsetHeight', { value: 10 });
    Object.defineProperty(one('.all-memory'), 'clientHeight', { value: 20 });
    await key(one('.dot'), 'PageUp');
    expect(Number.parseInt(text('.line').slice(0, 4), 16)).toBeLessThan(0x0a);
    await key(one('.dot'), 'Home');
    expect(text('.line')).toMatch(/^0000/);
  });
});
