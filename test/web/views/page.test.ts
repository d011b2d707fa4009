import { describe, expect, test, vi } from 'vitest';
import { projectIn } from '../../../src/web/projects/share-link.js';
import { unzipFiles } from '../../../src/web/projects/zip.js';
import { bootImage } from '../../support/disks.js';
import {
  all,
  attributes,
  downloads,
  dropFile,
  fill,
  fire,
  idle,
  key,
  mount,
  named,
  one,
  press,
  resize,
  submit,
  text,
  texts,
  usePage,
  wide,
} from '../../support/page.js';
import {
  benchWith,
  filesOf,
  fillStorage,
  LAMPS,
  LAMPS_SOURCE,
  projectOf,
  scenarioFor,
  settle,
  textIn,
  unbuiltBenchWith,
} from '../../support/workbench.js';

usePage();

/** Some views read the window's size as they load, so they are imported only when there is a window. */
const VIEWS = {
  App: () => import('../../../src/web/views/app.js'),
  Toolbar: () => import('../../../src/web/views/toolbar.js'),
  NoticeView: () => import('../../../src/web/views/notice-view.js'),
  UnsavedView: () => import('../../../src/web/views/unsaved-view.js'),
  WarningsPanel: () => import('../../../src/web/views/warnings-panel.js'),
  BoardView: () => import('../../../src/web/views/board/board-view.js'),
  Cage: () => import('../../../src/web/views/board/card-cage.js'),
  JumperSheet: () => import('../../../src/web/views/board/jumper-sheet.js'),
  CodeView: () => import('../../../src/web/views/code/code-view.js'),
  ConsoleView: () => import('../../../src/web/views/console/console-view.js'),
  DebuggerView: () => import('../../../src/web/views/debugger/debugger-view.js'),
  MemoryView: () => import('../../../src/web/views/debugger/memory-view.js'),
  RegisterStrip: () => import('../../../src/web/views/debugger/register-strip.js'),
  StepButtons: () => import('../../../src/web/views/debugger/step-buttons.js'),
  Devices: () => import('../../../src/web/views/devices/devices-view.js'),
  Analyser: () => import('../../../src/web/views/analyser/analyser-view.js'),
  Projects: () => import('../../../src/web/views/projects/projects-view.js'),
  ReferenceView: () => import('../../../src/web/views/reference/reference-view.js'),
  TaskView: () => import('../../../src/web/views/task/task-view.js'),
};

/** With a `line`, the machine is paused there. */
async function show(view, files = LAMPS, line = undefined) {
  const bench = await benchWith(files, line ? { 'main.asm': [line] } : {});
  return mount((await VIEWS[view]())[view], bench);
}

const showUnbuilt = async (view, files = LAMPS) => mount((await VIEWS[view]())[view], await unbuiltBenchWith(files));

const machine = (yaml) => ({ 'machine.yaml': yaml });
const machineFile = (bench) => textIn(bench.project.files);
const lab = (pattern) => ({ ...LAMPS, 'README.md': '# Lamps', 'scenario.yaml': scenarioFor(pattern) });
const pressed = (name) => named(name).getAttribute('aria-pressed');
const savedBytes = async () => new Uint8Array(await downloads.at(-1).blob.arrayBuffer());

describe('the whole page', () => {
  test('starts by itself, and has keys for undo and redo', async () => {
    await import('../../../src/web/main.js');
    await idle();
    await idle();
    expect(text('h1 span')).toBe('Factory board');
    const jumper = () => named(/^Jumper 52-53/);
    await press(jumper());
    await key(jumper(), 'z');
    await key(one('.cm-content'), 'z', { ctrlKey: true });
    expect(jumper().getAttribute('aria-checked')).toBe('true');
    expect((await key(jumper(), 'z', { ctrlKey: true })).defaultPrevented).toBe(true);
    expect(jumper().getAttribute('aria-checked')).toBe('false');
    await key(jumper(), 'Z', { metaKey: true, shiftKey: true });
    expect(jumper().getAttribute('aria-checked')).toBe('true');
  });

  test('in a wide window has panes, which fold and fill', async () => {
    await show('App', lab(''));
    expect(texts('[role=tab]')).toEqual(['Board', 'Debugger', 'Analyser', 'Reference', 'Projects']);
    expect(attributes('[role=tab]', 'tabindex')).toEqual(['0', '-1', '-1', '-1', '-1']);
    expect(attributes('.splitter', 'aria-valuenow')).toEqual(['23', '37']);
    expect(all('.check')).toHaveLength(1);
    await press('Teletype on J3');
    expect(one('.machine-pane').style.height).toBe('50%');
    await press('Fold the tools away');
    expect(all('.machine-pane.grow, #panel[hidden]')).toHaveLength(2);
    await press('Fill the page with the tools');
    expect(all('.pane.task, .splitter')).toEqual([]);
    expect(all('.pane.code[hidden], .machine-pane[hidden], .side > .stepper')).toHaveLength(3);
    await press('Fill the page with the tools');
    expect(text('.pane.task h2')).toBe('Lamps');
  });

  test('in a narrow frame has tabs, which the arrow keys choose', async () => {
    wide.matches = false;
    location.search = '?embed';
    await show('App', lab(''));
    expect(texts('[role=tab]')).toEqual(['Task', 'Code', 'Board', 'Debugger', 'Analyser', 'Reference']);
    expect(named('Share')).toBeUndefined();
    await key(named('Task'), 'ArrowLeft');
    expect(text('[role=tab][aria-selected=true]')).toBe('Reference');
    await key(named('Reference'), 'ArrowRight');
    expect(one('#panel').className).toBe('panel task');
    await press('Debugger');
    expect(all('.stepper, .registers')).toHaveLength(2);
  });

  test.each([
    [50, 'ArrowLeft', 48],
    [50, 'ArrowDown', 52],
    [13, 'ArrowUp', 12],
    [79, 'ArrowRight', 80],
    [50, 'Enter', undefined],
  ])('a splitter at %i gets %s', async (size, name, expected) => {
    const onSize = vi.fn();
    const { Splitter } = await import('../../../src/web/views/splitter.js');
    await mount(Splitter, { changed: { listen() {} } }, { size, onSize });
    await key(one('hr'), name);
    expect(onSize.mock.calls).toEqual([[expected]]);
  });
});

describe('the toolbar', () => {
  test('pauses, runs and sets the speed', async () => {
    const bench = await show('Toolbar');
    expect(text('.activity')).toBe('Waiting');
    await press('Pause');
    expect(text('.status')).toMatch(/^Paused0\.\d{6} s$/);
    const { transcript } = bench;
    await press('Run');
    expect(text('.status')).toMatch(/^Waiting0\.\d s$/);
    expect(bench.transcript).toBe(transcript);
    await fill(named('Speed'), '1');
    expect(bench.speed).toBe('instruction');
    expect(bench.frame.live).toBeDefined();
  });

  test.each([
    ['\tORG 0\n\tSTA 0\n\tJMP $', 'Waiting1 warning', 'Pause'],
    ['\tORG 0\n\tHLT', 'Halted', 'Restart'],
    ['\tJMP NOWHERE', 'Not built', 'Run'],
  ])('for %j says %s', async (source, status, button) => {
    await show('Toolbar', { ...LAMPS, 'main.asm': source });
    expect(text('.status')).toMatch(new RegExp(`^${status}`));
    expect(text('.run')).toBe(button);
    expect(named('Reset').disabled).toBe(button === 'Run');
  });

  test('names the step to undo or redo', async () => {
    const bench = await show('Toolbar');
    await bench.edit({ kind: 'jumper', jumper: '52-53', fitted: true });
    await idle();
    await press('Undo');
    expect(named('Undo').disabled).toBe(true);
    expect(named('Redo').title).toBe('Redo jumper 52-53');
  });

  test('shares a link that holds the project', async () => {
    const bench = await showUnbuilt('Toolbar');
    await press('Share');
    await vi.waitUntil(async () => (await idle(0)) ?? named('Link'), { interval: 2 });
    const { hash, href } = new URL(named('Link').value);
    expect(await projectIn(hash)).toEqual(bench.project);
    expect(href).toBe(`http://127.0.0.1/lab/${hash}`);
    expect(named('HTML to embed it').value).toContain(`src="http://127.0.0.1/lab/?embed${hash}" title="Mine"`);
    expect(text('dialog')).toContain('only on this computer');
    expect(text('dialog')).not.toMatch(/student|mail may cut/);
    await press('Close');
    expect(one('dialog')).toBeNull();
  });
});

describe('notices', () => {
  test.each([
    [false, 4120, '.notice:not(.error)'],
    [true, 10_120, '.notice.error'],
  ])('an error (%s) stays for %i ms', async (isError, ms, selector) => {
    (await showUnbuilt('NoticeView')).tell('Hi', isError);
    await settle(ms - 1);
    expect(text(`${selector} p`)).toBe('Hi');
    await settle(1);
    expect(one('.notice')).toBeNull();
  });

  test('work that cannot be saved is offered as a download', async () => {
    const bench = await showUnbuilt('UnsavedView');
    expect(one('.unsaved')).toBeNull();
    fillStorage();
    bench.change({ name: 'My work' });
    bench.open(projectOf({}, 'Next'));
    await idle();
    expect(text('.unsaved p')).toMatch(/^This browser's storage is full\./);
    await press('Stay here');
    expect(bench.project.name).toBe('My work');
    bench.open(projectOf({}, 'Next'));
    await idle();
    await press('Download and go on');
    expect(downloads[0].name).toBe('my-work.zip');
    expect(unzipFiles(await savedBytes(), '')).toEqual(filesOf(LAMPS));
    expect(bench.project.name).toBe('Next');
    expect(one('.unsaved')).toBeNull();
  });

  test.each([
    ['\tNOP\n\tJMP NOWHERE', 'Errors', /^Error main\.asm:2 .*NOWHERE/],
    ['\tORG 0\n\tSTA 0\n\tJMP $', 'Warnings', /^Warning main\.asm:2 .*ROM/],
  ])('%j is listed under %s, with a link', async (source, title, words) => {
    const bench = await show('WarningsPanel', { ...LAMPS, 'main.asm': source });
    expect(attributes('section', 'aria-label')).toEqual([title]);
    expect(texts('li')).toEqual([expect.stringMatching(words)]);
    await press('main.asm:2');
    expect(bench.editing.line).toBe(2);
  });
});

describe('the board', () => {
  test('has a jumper that the keyboard fits, and shows the conflict', async () => {
    await show('BoardView', machine('board: 80/10'));
    expect(named(/^Jumper 65-66/)).toBeUndefined();
    await key(named(/^Jumper 4-7:/), ' ');
    expect(texts('.jumper.conflict')).toEqual(expect.arrayContaining(['4-7', '4-8']));
    expect(texts('.jumper.fitted:not(.conflict)')).toContain('1-2');
    expect(text('.conflict-note')).toMatch(/^Conflict:/);
    expect(texts('.pairs div').slice(-2)).toEqual(['added4-7', 'removednone']);
  });

  test('has sockets that take a part and give up a ROM', async () => {
    const bench = await show('BoardView', machine(''));
    await press(/^Socket A7: empty/);
    expect(text('dialog [aria-pressed=true]')).toBe('Empty');
    await press(/^7437/);
    expect(bench.build.board.sockets).toEqual({ A7: '7437' });
    expect(one('dialog')).toBeNull();
    await press(/^ROM socket A24: 8708, at 0400H; .*; sum/);
    expect(text('dialog h2')).toBe('ROM socket A24: 0400H-07FFH');
    await press('Download its image');
    expect(await savedBytes()).toEqual(bench.build.board.rom.A24);
    await press('Take it out');
    await dropFile(named(/^ROM socket A24: empty/), 'x.bin', new Uint8Array([1, 2]));
    expect(bench.build.board.romFiles.A24).toBe('x.bin');
  });

  test('shows the last cycle while paused', async () => {
    await show('BoardView', LAMPS, 9);
    expect(text('.board-caption')).toMatch(/^Last cycle: output, address E4H, data 05H, answered by .*8255/);
    expect(text('.values')).toBe('addr E4 data 05');
    expect(one('.selected').getAttribute('data-selected')).toBe('A19');
    expect(text('[data-pins=J1] .levels')).toMatch(/^pins 1:FA 2:.. 3:..$/);
    expect(text('[data-pins=J2] .levels')).toMatch(/^pins 4:.. 5:.. 6:..$/);
    expect(attributes('[data-pins=J1] .pin', 'class').slice(0, 3)).toEqual(['pin low', 'pin high', 'pin low']);
    await press(/^8251/);
    expect(text('.board-caption')).toMatch(/^8251: /);
  });

  test('may be the second of two', async () => {
    const bench = await show('BoardView', machine('peer: { board: 80/10A }'));
    expect(texts('.one-board h2')).toEqual(['The first board', 'The second board']);
    await press(all('[aria-label^="Jumper 52-53"]')[1]);
    expect(bench.build.peer.jumpers).toContain('52-53');
    expect(bench.build.board.jumpers).not.toContain('52-53');
  });

  test('is not drawn from a bad file', async () => {
    await show('BoardView', machine('board: 99'));
    expect(text('.vacant')).toBe('The board will be drawn once machine.yaml can be read.');
  });

  test('has a cage for cards and diskettes', async () => {
    await show('Cage', machine(''));
    await submit(named('A card to add'), 'SBC-202 double-density controller');
    expect(texts('.drive b')).toEqual(['Drive 0', 'Drive 1', 'Drive 2', 'Drive 3']);
    await dropFile(all('.drive')[1], 'a.img', bootImage('HLT', 'double'));
    expect(texts('.drive span')).toEqual(['empty', 'a.img, track 0', 'empty', 'empty']);
    await press('Eject drive 1');
    expect(texts('.drive span')[1]).toBe('empty');
    await press(/^Remove the SBC-202/);
    expect(all('.card')).toHaveLength(1);
  });

  test('has a sheet to print', async () => {
    await show('JumperSheet', machine('board: 80/10'));
    expect(text('h2')).toBe('Mine: jumper sheet for an SBC 80/10');
    expect(texts('h3').slice(-2)).toEqual(['EPROMs', 'Every jumper']);
    expect(texts('h3')).not.toContain('Conflicts');
    const rows = texts('section:last-child tr').map((row) => /^(4-[78]|65-66)(FIT|open)/.exec(row)?.[0]);
    expect(rows.filter(Boolean).sort()).toEqual(['4-7open', '4-8FIT']);
  });
});

describe('devices', () => {
  test('lamps are lit, with the highest bit on the left', async () => {
    await show('Devices');
    expect(text('h2')).toBe('On J1 and J2');
    expect(named('lamps: 2, 0 lit')).toBeDefined();
    expect(attributes('.lamp.lit', 'data-bit')).toEqual(['2', '0']);
  });

  test('lamps are dark with no machine', async () => {
    await show('Devices', { ...LAMPS, 'main.asm': '\tJMP NOWHERE' });
    expect(attributes('.off .cells', 'aria-label')).toEqual(['lamps: none lit']);
  });

  test('a digit lights its segments', async () => {
    await show('Devices', { ...LAMPS, ...machine('program: main.asm\ndevices: [{ type: digits, segments: port1 }]') });
    expect(attributes('.digits path', 'class').map((name) => Number(name === 'lit'))).toEqual([1, 0, 1, 0, 0, 0, 0, 0]);
  });

  test('switches are added, set, moved and removed', async () => {
    const bench = await show('Devices', machine(''));
    expect(text('h2')).toBe('Nothing on J1 and J2');
    await press('Add a device');
    await fill(one('dialog select'), 'switches');
    await fire(one('dialog form'), 'submit');
    for (const bit of [0, 3, 7, 3]) await press(`switches ${bit}`);
    expect(attributes('[aria-checked=true]', 'data-bit')).toEqual(['7', '0']);
    await press(/move or remove switches$/);
    await fill(named(/: port$/), '5');
    await fill(named(/: first bit$/), '2');
    await fill(named(/: last bit$/), '4');
    await fire(one('dialog form'), 'submit');
    expect(machineFile(bench)).toContain('{ type: switches, pins: port5.2-4 }');
    await press(/move or remove switches$/);
    await press('Remove');
    expect(bench.build.devices).toEqual([]);
  });

  test('a list of pins is checked in the dialog', async () => {
    const bench = await show('Devices');
    await press(/move or remove lamps$/);
    await fill(named(/: port$/), 'list');
    await fill(named(/: list of pins$/), 'port9');
    await fire(one('dialog form'), 'submit');
    expect(text('.refusal')).toContain('port9');
    await fill(named(/: list of pins$/), 'port1.2, port1.0');
    await fire(one('dialog form'), 'submit');
    expect(machineFile(bench)).toContain('pins: [ port1.2, port1.0 ]');
    expect(bench.notice).toBeUndefined();
  });

  test('a button is pressed, and a keyboard takes a line', async () => {
    const devices = '[{ type: button, pin: port6.4 }, { type: keyboard, data: port2, strobe: port3.2 }]';
    const bench = await show('Devices', machine(`devices: ${devices}`));
    const ask = vi.spyOn(bench, 'ask');
    await press('button');
    named('Input for keyboard').value = 'AB';
    await key(named('Input for keyboard'), 'B');
    await key(named('Input for keyboard'), 'Enter');
    expect(ask.mock.calls.slice(-2)).toEqual([
      ['setDevice', 'button', 'press'],
      ['setDevice', 'keyboard', 'AB'],
    ]);
    expect(named('Input for keyboard').value).toBe('');
  });
});

describe('the console', () => {
  test("prints the monitor's answer to a hint, and punches it", async () => {
    const bench = await show('ConsoleView', machine(''));
    await press('X');
    await press('Got it');
    expect(one('.hint')).toBeNull();
    await press('Reader and punch');
    expect(attributes('.tape', 'aria-label')).toEqual(['Drop a tape here, then type R', 'The punch is off']);
    await press('Punch on');
    bench.setSpeed(10);
    await settle(700);
    expect(text('[role=log]')).toMatch(/MONITOR.*\.X ?A=/);
    await press('To reader');
    expect(text('.tapes .quiet')).toBe(`0 of ${bench.frame.tape.length}`);
    expect(named('The tape in the reader')).toBeDefined();
    expect(pressed('Punch on')).toBe('false');
    await press('Tear off the punched tape');
    expect(named('To reader').disabled).toBe(true);
  });

  test('sends typed, pasted and touched keys', async () => {
    const bench = await show('ConsoleView', machine(''));
    const type = vi.spyOn(bench, 'type');
    const field = named('Teletype keyboard');
    expect(document.activeElement).toBe(field);
    await press('Ctrl');
    await fill(field, 'c');
    await fill(field, 'c');
    await key(field, 'Enter');
    await press('Rubout');
    await fire(field, 'paste', { clipboardData: { getData: () => 'D0,1D0,1D0,1' } });
    expect(type.mock.calls).toEqual([
      ['\x03', true],
      ['c', true],
      ['\r', true],
      ['\x7f', true],
      ['D0,1D0,1D0,1', false],
    ]);
    await press(/^Cancel \d+ keys$/);
    expect(bench.frame.queuedKeys).toBe(0);
  });

  test('is folded for a program that does not use it', async () => {
    await show('ConsoleView');
    expect(one('.paper')).toBeNull();
    await press('Teletype on J3');
    expect(pressed('Teletype')).toBe('true');
    expect(one('.hint')).toBeNull();
  });
});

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

describe('the analyser', () => {
  test('captures at once, zooms and exports', async () => {
    await show('Analyser');
    await idle();
    expect(text('.span')).toMatch(/^31\.25\d* .s of 1 ms$/);
    await press('Zoom out');
    expect(text('.span')).toMatch(/^62\.5/);
    await press('All');
    await press('Zoom out');
    await press('Zoom in');
    expect(text('.span')).toMatch(/^500/);
    expect(one('canvas').getAttribute('aria-label')).toContain('Instructions: JMP DONE; JMP DONE');
    await press('Export VCD');
    expect(await downloads[0].blob.text()).toContain('$enddefinitions');
  });

  test('waits for a trigger until it is stopped', async () => {
    const bench = await show('Analyser');
    await idle();
    await press(one('[type=checkbox]'));
    expect(texts('[aria-label=Trigger] option')).not.toContain('on A');
    await fill(named('Trigger'), 'txd');
    await press('Capture');
    expect(text('.settings .note')).toBe('Waiting for the trigger.');
    await press('Stop');
    expect(text('.conflict-note')).toBe('Cut short: it was stopped before the trigger came.');
    expect(new Set(bench.capture.channels.map(({ group }) => group))).toEqual(new Set(['serial', 'ports']));
  });

  test('shows the last steps, and only the signals that moved', async () => {
    const bench = await show('Analyser', LAMPS, 4);
    const names = [];
    const pen = {
      scale() {},
      fillRect() {},
      fillText: (name, x) => x === 8 && names.push(name),
      measureText: () => ({}),
    };
    Object.defineProperty(one('canvas'), 'clientWidth', { value: 300 });
    one('canvas').getContext = () => pen;
    resize();
    expect(bench.frame.capturing).toBeUndefined();
    expect(names).toEqual(expect.arrayContaining(['code', 'A', 'SYNC']));
    expect(names).not.toContain('txd');
    await press(all('[type=checkbox]').at(-1));
    resize();
    expect(names).toContain('txd');
  });
});

describe('the code', () => {
  const editor = async () => (await import('@codemirror/view')).EditorView.findFromDOM(one('.cm-editor'));

  test('is edited, checked for errors and listed', async () => {
    const bench = await show('CodeView');
    expect(texts('.file')).toEqual(['main.asm', 'machine.yaml', '+']);
    const view = await editor();
    view.dispatch({ changes: { from: view.state.doc.length, insert: '        JMP NOWHERE ; x\n' } });
    await idle(300);
    await idle();
    expect(textIn(bench.project.files, 'main.asm')).toBe(`${LAMPS_SOURCE}        JMP NOWHERE ; x\n`);
    expect(text('.code-actions .quiet')).toBe('Changed');
    expect(texts('.cm-lintRange-error')).toEqual(['NOWHERE']);
    expect(texts('.listing-gutter span')).toContain('0002 D3E7 10');
    await key(one('.cm-content'), 'z', { ctrlKey: true });
    await idle(300);
    expect(texts('.cm-lintRange-error')).toEqual([]);
    await key(one('.cm-content'), 'Enter', { ctrlKey: true });
    expect(bench.stale).toBe(false);
  });

  test('has breakpoints that follow their lines', async () => {
    const bench = await show('CodeView', LAMPS, 8);
    expect(text('.current-line')).toBe('OUT 0E4H');
    const view = await editor();
    view.dispatch({ changes: { from: 0, insert: '\n' }, selection: { anchor: 0 } });
    await key(one('.cm-content'), 'F9');
    expect(bench.project.breakpoints).toEqual({ 'main.asm': [1, 9] });
    expect(one('.current-line')).toBeNull();
    await key(one('.cm-content'), 'F9');
    expect(bench.project.breakpoints).toEqual({ 'main.asm': [9] });
  });

  test('is coloured', async () => {
    const source = "* old\nN EQU LOW 5\n  L1: mvi a,'x' ; why\n  JMP L1";
    await showUnbuilt('CodeView', { ...machine('board: "80/10" # mine'), 'main.asm': source });
    const tokens = () => all('[class^=token-]').map((span) => `${span.className.slice(6)} ${span.textContent}`);
    expect(tokens().join('|')).toBe(
      "comment * old|labelName N|meta EQU|meta LOW|number 5|labelName L1|keyword mvi|atom a|string 'x'|comment ; why|keyword JMP",
    );
    await press('machine.yaml');
    expect(tokens()).toEqual(['keyword board', 'string "80/10"', 'comment # mine']);
    expect(named('Rename')).toBeUndefined();
  });

  test('goes to a definition, completes a word, and finds', async () => {
    const { currentCompletions } = await import('@codemirror/autocomplete');
    await show('CodeView');
    const view = await editor();
    const inCall = LAMPS_SOURCE.indexOf('SHOW') + 2;
    view.dispatch({ selection: { anchor: inCall } });
    await key(one('.cm-content'), 'F12');
    expect(view.state.selection.main.head).toBe(LAMPS_SOURCE.indexOf('SHOW:'));
    view.dispatch({ selection: { anchor: inCall + 1 } });
    await key(one('.cm-content'), 'F1');
    expect(text('.help b')).toContain('SHOW');
    await key(one('.cm-content'), ' ', { ctrlKey: true });
    await idle(200);
    expect(currentCompletions(view.state).map(({ label }) => label)).toEqual(['SHOW']);
    await press('Find');
    expect(one('.cm-search')).not.toBeNull();
  });

  test('has files that are made and renamed', async () => {
    await showUnbuilt('CodeView');
    await press('New file');
    await submit(named('Its name'), 'main');
    expect(text('.refusal')).toBe('main.asm: the project has such a file already.');
    await submit(named('Its name'), ' more ');
    await press('Rename');
    await submit(named('Its name'), 'most');
    expect(text('.file[aria-pressed=true]')).toBe('most.asm');
    expect(one('dialog')).toBeNull();
  });
});

describe('a task', () => {
  test('shows why its check failed, until the code changes', async () => {
    const bench = await showUnbuilt('TaskView', lab('********'));
    await press('Check');
    expect(text('.failed li p')).toBe('The lamps must be right.');
    expect(texts('.failed dd')).toEqual([expect.stringContaining('********'), expect.stringContaining('.....*.*')]);
    await press('Debug at this moment');
    expect(bench.replaying).toBe('scenario.yaml');
    bench.writeFiles(filesOf({ 'main.asm': '' }));
    await idle();
    expect(text('.old .grow')).toMatch(/before your last change$/);
    expect(named('Debug at this moment').disabled).toBe(true);
    await press('Hide');
    expect(text('.check-results')).toBe('');
  });

  test('leads to the next lab once it passes', async () => {
    const bench = await showUnbuilt('TaskView', lab('.....*.*'));
    bench.change({ origin: 'course/1-one-lamp' });
    await idle();
    expect(texts('button')).toEqual(['Check']);
    await press('Check');
    expect(one('.passed')).not.toBeNull();
    await press('Next lab');
    await idle();
    expect(bench.project.origin).toBe('course/2-switches');
  });
});

describe('projects', () => {
  test('are opened from the gallery, and deleted after a question', async () => {
    const bench = await showUnbuilt('Projects');
    expect(all('.gallery').map(({ children }) => children.length)).toEqual([8, 9]);
    await press(/^Switches and lamps/);
    expect(bench).toMatchObject({ view: 'Code', project: { name: 'Switches and lamps' } });
    expect(named('Delete the project Switches and lamps').disabled).toBe(true);
    await press('Delete the project Mine');
    expect(bench.store.entries).toHaveLength(2);
    await press('Delete it');
    expect(named('Mine')).toBeUndefined();
  });

  test('are saved in each form', async () => {
    await show('Projects');
    await fill(one('label input'), 'My lamps');
    for (const name of ['Download main.asm', 'HEX', 'Snapshot', 'Socket images']) await press(name);
    expect(downloads.map(({ name }) => name)).toEqual([
      'main.asm',
      'my-lamps.hex',
      'my-lamps.json',
      'my-lamps-roms.zip',
    ]);
    expect([...unzipFiles(await savedBytes(), '').keys()]).toEqual(['my-lamps.A23.bin']);
  });

  test('become labs, and lose files', async () => {
    const bench = await show('Projects');
    expect(attributes('button:disabled', 'aria-label').slice(0, 2)).toEqual([
      'Rename machine.yaml',
      'Delete machine.yaml',
    ]);
    await press('Make it a lab: add README.md and scenario.yaml');
    expect(bench.editing.file).toBe('README.md');
    expect(named(/^Make it a lab/)).toBeUndefined();
    await press('Delete main.asm');
    expect([...bench.project.files.keys()]).toEqual(['machine.yaml', 'README.md', 'scenario.yaml']);
  });
});

test('the reference is searched, and shows the devices on the ports', async () => {
  await show('ReferenceView');
  await fill(named('Search the reference'), 'daa');
  expect(text('td')).toBe('DAA');
  expect(pressed('Instructions')).toBe('false');
  await fill(named('Search the reference'), 'daa zzz');
  expect(text('.topics')).toBe('Nothing has those words.');
  await press('This machine');
  const ports = '[aria-label="Port map"] td';
  expect(texts(`${ports}:first-child`).join(' ')).toBe('E4H E5H E6H E7H E8H E9H EAH EBH ECH EDH');
  expect(texts(`${ports}:last-child`).slice(0, 2)).toEqual(['lamps', '']);
});
