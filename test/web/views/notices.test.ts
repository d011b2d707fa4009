import { describe, expect, test } from 'vitest';
import { unzipFiles } from '../../../src/web/projects/zip.js';
import { attributes, downloads, idle, one, press, text, texts, usePage } from '../../support/page.js';
import { savedBytes, show, showUnbuilt } from '../../support/views.js';
import { filesOf, fillStorage, LAMPS, projectOf, settle } from '../../support/workbench.js';

usePage();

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
