import { describe, expect, test, vi } from 'vitest';
import {
  all,
  attributes,
  fire,
  key,
  named,
  one,
  press,
  submit,
  text,
  texts,
  usePage,
  wide,
} from '../../support/page.js';
import { frameWith, measure, pressed, setState, show, showState } from '../../support/views.js';
import { filesOf, LAMPS, textIn } from '../../support/workbench.js';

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

describe('the step buttons', () => {
  const onLine = frameWith({ place: { file: 'main.asm', line: 2 } });

  test.each([
    ['a source line', true, { frame: onLine }, 'line'],
    ['no source line', true, { frame: frameWith() }, 'step'],
    ['the disassembly', true, { frame: onLine, tool: 'Debugger' }, 'step'],
    ['the disassembly folded', true, { frame: onLine, tool: 'Debugger', toolsSize: 'folded' }, 'line'],
    ["the debugger's tab", false, { frame: onLine, view: 'Debugger' }, 'step'],
    ["the code's tab", false, { frame: onLine, view: 'Code', tool: 'Debugger' }, 'line'],
  ])('with %s', async (_, isWide, state, goal) => {
    wide.matches = isWide;
    const bench = await showState('StepButtons', state);
    for (const button of all('button')) button.click();
    expect(bench.ask.mock.calls).toEqual([
      ['reverse'],
      ['back', goal === 'line'],
      ['cycle'],
      ['go', goal],
      ['go', goal === 'line' ? 'over-line' : 'over'],
      ['go', 'out'],
      ['go', 'continue'],
    ]);
  });

  test('say why the machine stopped, only while it is stopped', async () => {
    const bench = await showState('StepButtons', { frame: frameWith({ note: 'Why', live: {} }) });
    expect(text('.note')).toBe('Why');
    await setState(bench, { frame: frameWith({ note: 'Why' }) });
    expect(text('.note')).toBe('');
  });
});

describe('the registers', () => {
  const registers = { a: 1, b: 2, c: 3, d: 4, e: 5, h: 6, l: 7, sp: 8, pc: 9, f: 0b1001_0011 };

  test('are shown with the flags and the count of states', async () => {
    await showState('RegisterStrip', { frame: frameWith({ registers, states: 1234 }) });
    expect(texts('dl div').join(' ')).toBe('A01 B02 C03 D04 E05 H06 L07 SP0008 PC0009 S1 Z0 AC1 P0 CY1 states1,234');
  });

  test.each([
    ['FFFF', [['setRegister', 'SP', 0xffff]], undefined],
    ['0008', [], undefined],
    ['10000', [], { text: 'SP takes a number in hex, from 0 to FFFF.', isError: true }],
  ])('leaving the field of SP with %s', async (typed, requests, notice) => {
    const bench = await showState('RegisterStrip', { frame: frameWith({ registers }) });
    await press('SP: 0008');
    const field = named('New value of SP');
    expect(document.activeElement).toBe(field);
    expect(field).toMatchObject({ selectionStart: 0, selectionEnd: 4 });
    field.value = typed;
    await fire(field, 'blur');
    expect(bench.ask.mock.calls).toEqual(requests);
    expect(bench.notice).toEqual(notice);
    expect(document.activeElement).not.toBe(named('SP: 0008'));
  });

  test('one can be set twice, and other keys do not end the edit', async () => {
    const bench = await showState('RegisterStrip', { frame: frameWith({ registers }) });
    for (const typed of ['5', '6']) {
      await press('A: 01');
      named('New value of A').value = typed;
      await key(named('New value of A'), 'ArrowLeft');
      expect((await key(named('New value of A'), 'Enter')).defaultPrevented).toBe(true);
    }
    expect(bench.ask.mock.calls.map(([, , value]) => value)).toEqual([5, 6]);
  });
});

describe('memory', () => {
  const bytes = new Uint8Array(64);
  bytes.set([0x1f, 0x20, 0x7e, 0x7f]);
  const frame = frameWith({ memory: { address: 0xfff8, bytes } });

  test('wraps at 64 KB, shows only printable text, and is one Tab stop', async () => {
    await showState('MemoryView', { frame });
    expect(texts('.dump .quiet').slice(0, 4)).toEqual(['FFF8', '. ~.....', '0000', '........']);
    expect(attributes('.dump button:not([tabindex="-1"])', 'aria-label')).toEqual(['FFF8H: 1F']);
    expect(one('.dump button').tabIndex).toBe(0);
  });

  test('in a short window starts folded, and has four rows', async () => {
    vi.stubGlobal('innerHeight', 799);
    await showState('MemoryView', { frame });
    expect(all('.dump, form')).toEqual([]);
    await press(one('.fold'));
    expect(all('.dump li')).toHaveLength(4);
  });

  test('the wheel moves it by a row, and not the page', async () => {
    const bench = await showState('MemoryView', { frame });
    expect((await fire(one('.dump'), 'wheel', { deltaY: -99 })).defaultPrevented).toBe(true);
    expect(bench.ask).toHaveBeenLastCalledWith('watch', { memory: 0x3cf8 });
  });

  test('stays where it is if an address is refused', async () => {
    const bench = await showState('MemoryView', { frame });
    await submit(named('Memory address or symbol'), '');
    expect(bench.ask).toHaveBeenLastCalledWith('addressOf', '0');
  });
});

describe('the Debugger tab', () => {
  /** Ten instructions of two bytes, from 100H. */
  const code = Array.from({ length: 10 }, (_, n) => ({ address: 0x100 + 2 * n, bytes: '3E00', text: 'MVI A,0' }));
  const stack = [{ address: 0x10, value: '0001H' }];
  const inspection = { code, stack, calls: [], chips: { 8251: [['mode', 'a', 'b']] }, watchpoints: [] };
  const frame = frameWith({ inspection });

  test('shows the stack and the chips, and nothing that the code pane has', async () => {
    await showState('DebuggerView', { frame });
    expect(texts('pre')).toEqual(['0010 0001H', 'no calls open']);
    expect(texts('[aria-label="8251"] dd')).toEqual(['a, b']);
    expect(all('.stepper, .registers, .caption, .answer, .noted')).toEqual([]);
  });

  test('has the registers when it fills the page, and names a replay', async () => {
    await showState('DebuggerView', { frame, toolsSize: 'full', replaying: 'a.yaml' });
    expect(all('.registers')).toHaveLength(1);
    expect(text('.caption')).toMatch(/^This is the run of a\.yaml\./);
  });

  test.each([
    ['Done', 'Done', ''],
    [undefined, undefined, 'set'],
  ])('a command that is answered with %s', async (answer, shown, left) => {
    const bench = await showState('DebuggerView', { frame });
    bench.ask.mockResolvedValue(answer);
    await submit(named('Debugger command'), 'set');
    expect(text('.answer')).toBe(shown);
    expect(named('Debugger command').value).toBe(left);
  });

  async function fourRows() {
    const bench = await showState('DebuggerView', { frame });
    for (const row of all('.listing li')) measure(row, { offsetHeight: 10 });
    measure(one('.all-memory'), { clientHeight: 45 });
    return bench;
  }

  test.each([
    ['PageUp', 1, 0xf8],
    ['PageDown', 1, 0x108],
    ['ArrowUp', 0, 0xfd],
    ['ArrowDown', 3, 0x102],
    ['Home', 1, 0],
    ['End', 1, 0xfffb],
  ])('with four rows in sight, %s in row %i lists from %i', async (name, row, from) => {
    const bench = await fourRows();
    expect((await key(all('.dot')[row], name)).defaultPrevented).toBe(true);
    expect(bench.ask).toHaveBeenLastCalledWith('watch', { code: from });
  });

  test.each([
    ['ArrowUp', 1, 0],
    ['ArrowDown', 2, 3],
  ])('%s in row %i only moves the focus', async (name, row, to) => {
    await fourRows();
    await key(all('.dot')[row], name);
    expect(document.activeElement).toBe(all('.dot')[to]);
    expect(pressed('Follow the PC')).toBe('true');
  });

  test('the listing has columns, and is one Tab stop', async () => {
    await showState('DebuggerView', { frame });
    expect(one('.line').textContent).toBe('0100 3E00             MVI A,0');
    expect(attributes('.listing button', 'tabindex')).toEqual(['0', ...Array(19).fill('-1')]);
  });

  test('the scroll bar stands for 64 KB, and only the user moves the listing with it', async () => {
    const bench = await showState('DebuggerView', { frame });
    const scroller = one('.all-memory');
    expect(scroller.scrollTop).toBe(2560);
    expect(scroller.lastChild.style.height).toBe('655350px');
    await fire(scroller, 'scroll');
    expect(pressed('Follow the PC')).toBe('true');
    scroller.scrollTop = 700_000;
    await fire(scroller, 'scroll');
    expect(bench.ask).toHaveBeenLastCalledWith('watch', { code: 0xffff });
  });

  test('the listing is held until the next step', async () => {
    const bench = await showState('DebuggerView', { frame: { ...frame, live: { moment: '1' } } });
    await press('Follow the PC');
    await setState(bench, { frame });
    expect(bench.ask).toHaveBeenLastCalledWith('watch', { code: 0x100 });
    await setState(bench, { frame: { ...frame, live: { moment: '2' } } });
    expect(bench.ask).toHaveBeenLastCalledWith('watch', { code: 'pc' });
  });

  test.each([
    ['refused', undefined, 'annotate', 1],
    ['kept', filesOf({ 'notes.yaml': '' }), 'readNotes', 0],
  ])('a note that is %s', async (_, notes, lastRequest, dialogs) => {
    const bench = await showState('DebuggerView', { frame });
    bench.ask.mockResolvedValue(notes);
    await press(one('.line'));
    await submit(one('dialog [name=comment]'), 'why');
    expect(bench.ask).toHaveBeenCalledWith('annotate', filesOf(LAMPS), { at: 0x100, comment: 'why' });
    expect(bench.ask.mock.lastCall[0]).toBe(lastRequest);
    expect(all('dialog')).toHaveLength(dialogs);
  });
});
