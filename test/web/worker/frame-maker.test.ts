import { expect, test } from 'vitest';
import { Machine } from '../../../src/machine/machine.js';
import { Debugger } from '../../../src/tools/debug/debugger.js';
import { Symbols } from '../../../src/tools/symbols/symbols.js';
import { FrameMaker } from '../../../src/web/worker/frame-maker.js';

function frameAfter(act) {
  const machine = new Machine({});
  const frames = new FrameMaker(new Debugger(machine, new Symbols()), { activity: 'running' });
  act(machine);
  return frames.next({});
}

test.each([
  [512 * 1024, 512 * 1024],
  [512 * 1024 + 1, 256 * 1024 + 1],
])('of %i bytes printed, a frame has the last %i', (printed, kept) => {
  const frame = frameAfter(({ output }) => {
    for (let n = 1; n <= printed; n++) output.emit(n === printed ? 1 : 0);
  });
  expect(frame.printed).toHaveLength(kept);
  expect(frame.printed.at(-1)).toBe(1);
});

test("a frame has the printer's output", () => {
  expect(frameAfter(({ printer }) => printer.emit(65)).printer).toEqual(Uint8Array.of(65));
});

test('a frame has the first 100 warnings', () => {
  const { warnings } = frameAfter((machine) => {
    for (let pc = 0; pc <= 100; pc++) machine.warnings.emit({ pc });
  });
  expect(warnings.map(({ pc }) => pc)).toEqual([...Array(100).keys()]);
});
