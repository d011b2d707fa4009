import { expect, test, vi } from 'vitest';
import { monitorImage } from '../../src/hardware/roms/known-roms.js';
import { importFiles } from '../../src/web/projects/import-files.js';
import { idle, one, press, text, usePage } from '../support/page.js';
import { showUnbuilt } from '../support/views.js';
import { projectOf, textIn, workers } from '../support/workbench.js';

usePage();

const dump = (name = 'x.A24.bin') => new File([new Uint8Array(1024).fill(0x76)], name);

/** Drops a dump and another file, with a placer that does not answer by itself. */
async function placing() {
  const bench = await showUnbuilt('PlacingView');
  const placer = { postMessage: vi.fn(), terminate: vi.fn(), onmessage: undefined, onerror: undefined };
  vi.stubGlobal('Worker', new Proxy(class {}, { construct: () => placer }));
  const before = bench.project.files;
  const dropped = importFiles(bench, [dump(), new File(['hello'], 'about.txt')], 'anywhere');
  await vi.waitUntil(() => placer.onmessage, { interval: 1 });
  return { bench, placer, before, dropped };
}

test('progress is shown, and Stop ends the worker and adds no file', async () => {
  const { bench, placer, before, dropped } = await placing();
  placer.onmessage({ data: { kind: 'progress', text: 'Trying A24' } });
  await idle();
  expect(text('.placing p')).toContain('Trying A24');
  await press('Stop');
  await dropped;
  expect(placer.terminate).toHaveBeenCalledOnce();
  expect(bench.project.files).toBe(before);
  expect(bench.notice.text).toMatch(/^Stopped/);
  expect(one('.placing')).toBeNull();
});

test('a second drop is refused, and opening another project stops the first', async () => {
  const { bench, placer, dropped } = await placing();
  await importFiles(bench, [dump('y.A25.bin')], 'anywhere');
  expect(bench.notice.text).toMatch(/^Other dumps are still being placed/);
  expect(placer.terminate).not.toHaveBeenCalled();
  await bench.replace(projectOf({}));
  await dropped;
  expect([...bench.project.files.keys()]).toEqual(['machine.yaml']);
});

test.each([
  ['onmessage', { data: { kind: 'refused', refusal: 'every dump is blank' } }, 'Every dump is blank.'],
  ['onerror', { message: 'bug' }, 'Internal error: Error: bug.'],
])('a failure that comes by %s is shown', async (handler, event, message) => {
  const { bench, placer, before, dropped } = await placing();
  placer[handler](event);
  await dropped;
  expect(bench.notice).toEqual({ text: message, isError: true });
  expect(bench.project.files).toBe(before);
});

test('the parts of a large dump join the project under free names, and the worker is closed', async () => {
  const bench = await showUnbuilt('PlacingView');
  bench.change(projectOf({ 'rom.A23.bin': 'mine' }));
  const whole = new Uint8Array(4096).fill(0x76);
  whole.set(monitorImage());
  await importFiles(bench, [new File([whole], 'all.A23.bin'), new File(['hello'], 'about.txt')], 'anywhere');
  const { files } = bench.project;
  expect(textIn(files, 'rom.A23.bin')).toBe('mine');
  expect(textIn(files)).toContain('A23: rom.A23-2.bin');
  expect(files.get('rom.A23-2.bin').subarray(0, 1024)).toEqual(whole.subarray(0, 1024));
  expect(files.has('about.txt')).toBe(true);
  expect(workers.size).toBe(1);
});
