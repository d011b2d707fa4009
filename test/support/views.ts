// Shows one view of the page, for the tests in test/web/views.

import { downloads, mount, named } from './page.js';
import { benchWith, LAMPS, scenarioFor, textIn, unbuiltBenchWith } from './workbench.js';

/** Some views read the window's size as they load, so they are imported only when there is a window. */
const VIEWS = {
  App: () => import('../../src/web/views/app.js'),
  Toolbar: () => import('../../src/web/views/toolbar.js'),
  NoticeView: () => import('../../src/web/views/notice-view.js'),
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
