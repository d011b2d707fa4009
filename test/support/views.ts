// Shows one view of the page, for the tests in test/web/views.

import { vi } from 'vitest';
import { downloads, idle, mount, named } from './page.js';
import { benchWith, LAMPS, projectOf, scenarioFor, textIn, unbuiltBenchWith } from './workbench.js';

/** Some views read the window's size as they load, so they are imported only when there is a window. */
const VIEWS = {
  App: () => import('../../src/web/views/app.js'),
  Toolbar: () => import('../../src/web/views/toolbar.js'),
  NoticeView: () => import('../../src/web/views/notice-view.js'),
  PlacingView: () => import('../../src/web/views/placing-view.js'),
  UnsavedView: () => import('../../src/web/views/unsaved-view.js'),
  WarningsPanel: () => import('../../src/web/views/warnings-panel.js'),
  BoardView: () => import('../../src/web/views/board/board-view.js'),
  Cage: () => import('../../src/web/views/board/card-cage.js'),
  JumperSheet: () => import('../../src/web/views/board/jumper-sheet.js'),
  CodeView: () => import('../../src/web/views/code/code-view.js'),
  ConsoleView: () => import('../../src/web/views/console/console-view.js'),
  DebuggerView: () => import('../../src/web/views/debugger/debugger-view.js'),
  MemoryView: () => import('../../src/web/views/debugger/memory-view.js'),
  RegisterStrip: () => import('../../src/web/views/debugger/register-strip.js'),
  StepButtons: () => import('../../src/web/views/debugger/step-buttons.js'),
  Devices: () => import('../../src/web/views/devices/devices-view.js'),
  Analyser: () => import('../../src/web/views/analyser/analyser-view.js'),
  Projects: () => import('../../src/web/views/projects/projects-view.js'),
  ReferenceView: () => import('../../src/web/views/reference/reference-view.js'),
  TaskView: () => import('../../src/web/views/task/task-view.js'),
};

/** With a `line`, the machine is paused there. */
export async function show(view, files = LAMPS, line = undefined) {
  const bench = await benchWith(files, line ? { 'main.asm': [line] } : {});
  return mount((await VIEWS[view]())[view], bench);
}

export const showUnbuilt = async (view, files = LAMPS) =>
  mount((await VIEWS[view]())[view], await unbuiltBenchWith(files));

export const machine = (yaml) => ({ 'machine.yaml': yaml });
export const machineFile = (bench) => textIn(bench.project.files);
export const lab = (pattern) => ({ ...LAMPS, 'README.md': '# Lamps', 'scenario.yaml': scenarioFor(pattern) });
export const pressed = (name) => named(name).getAttribute('aria-pressed');
export const savedBytes = async () => new Uint8Array(await downloads.at(-1).blob.arrayBuffer());

const STUBBED = ['ask', 'edit', 'rebuild', 'replay', 'check', 'assembleAndRun', 'open', 'openStored', 'type', 'undo'];

/** A page with no machine behind it, which makes a test quick. The test gives its state, and its requests are spies. */
export async function stubbedBench({ files = LAMPS, build = {}, ...state } = {}) {
  const { Workbench } = await import('../../src/web/workbench.js');
  const bench = new Workbench();
  for (const name of STUBBED) bench[name] = vi.fn(async () => undefined);
  const usual = { project: projectOf(files), editing: { file: 'main.asm' }, build: { ...bench.build, ...build } };
  return Object.assign(bench, usual, state);
}

/** `view` is a view or its name. */
export async function showState(view, state = {}, props = {}) {
  const View = typeof view === 'string' ? (await VIEWS[view]())[view] : view;
  return mount(View, await stubbedBench(state), props);
}

export async function setState(bench, state) {
  bench.update(state);
  await idle(0);
}

export const frameWith = (change = {}) => ({
  activity: 'paused',
  note: '',
  time: 0,
  states: 0,
  pace: 0,
  registers: { a: 0, f: 0, b: 0, c: 0, d: 0, e: 0, h: 0, l: 0, sp: 0, pc: 0 },
  devices: [],
  drives: [],
  queuedKeys: 0,
  ...change,
});

export const boardWith = (change = {}) => ({
  model: '80/10A',
  jumpers: [],
  sockets: {},
  romPart: '8708',
  rom: {},
  romReports: {},
  romFiles: {},
  ...change,
});

/** The numbers in some of an element's attributes. */
export const numbersOf = (element, ...names) =>
  Object.fromEntries(names.map((name) => [name, Number(element.getAttribute(name))]));

/** happy-dom has no layout, so a test gives an element its sizes. */
export function measure(element, sizes) {
  for (const [name, value] of Object.entries(sizes))
    Object.defineProperty(element, name, { value, configurable: true });
}
