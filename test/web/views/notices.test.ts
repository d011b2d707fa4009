import { describe, expect, test, vi } from 'vitest';
import { unzipFiles } from '../../../src/web/projects/zip.js';
import { attributes, downloads, fire, idle, one, press, text, texts, usePage } from '../../support/page.js';
import { savedBytes, show, showState, showUnbuilt } from '../../support/views.js';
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

describe('a notice', () => {
  const notice = { text: 'Hi', isError: false };

  test.each([
    ['pointerover', 'pointerout'],
    ['focusin', 'focusout'],
  ])('stays from %s until %s', async (hold, release) => {
    await showState('NoticeView', { notice });
    await fire(one('.notice'), hold);
    await settle(5000);
    await fire(one('.notice'), release);
    await settle(5000);
    expect(one('.notice')).toBeNull();
  });

  test('is dismissed', async () => {
    await showState('NoticeView', { notice });
    await press('Dismiss');
    expect(one('.notice')).toBeNull();
  });
});

describe('with no storage', () => {
  test('each project at risk can be downloaded', async () => {
    const bench = await showState('UnsavedView');
    bench.change({ name: 'Work' });
    await idle();
    expect(text('.unsaved p')).toMatch(/^This browser lets the page store nothing\./);
    await press('Download Work');
    expect(downloads).toMatchObject([{ name: 'work.zip' }]);
  });

  test('the user may go on without the changes', async () => {
    const bench = await showState('UnsavedView', { answerLeaving: vi.fn() });
    await press('Go on without');
    expect(bench.answerLeaving.mock.calls).toEqual([[true]]);
  });
});

describe('the list of warnings', () => {
  const transcript = { warnings: [{ pc: 16, cause: 'Cause', mend: 'Fix' }] };
  const fileWarnings = [{ file: 'a.hex', message: 'Odd' }, { message: 'Odder' }];

  test.each([
    ['nothing', {}, undefined],
    ['a file', { build: { fileWarnings } }, 'Warning a.hex Odd.Warning Odder.'],
    ['a place with no source', { transcript }, 'Warning PC 0010H Cause. Fix.'],
    [
      'a file and the run',
      { transcript, build: { fileWarnings: [fileWarnings[1]] } },
      'Warning Odder.Warning PC 0010H Cause. Fix.',
    ],
    [
      'an error, which hides the rest',
      { transcript, build: { fileWarnings, problems: [{ message: 'Bad' }] } },
      'Error Bad',
    ],
  ])('for %s', async (_, state, words) => {
    await showState('WarningsPanel', state);
    expect(text('.warnings-panel')).toBe(words);
  });

  test("drops a file's warnings when a source changes", async () => {
    const bench = await showState('WarningsPanel', { build: { fileWarnings, used: ['main.asm'] } });
    bench.writeFiles(filesOf({ 'main.asm': '' }));
    await idle();
    expect(one('.warnings-panel')).toBeNull();
  });
});
