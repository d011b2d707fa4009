import { describe, expect, test } from 'vitest';
import { unzipFiles } from '../../../src/web/projects/zip.js';
import { all, attributes, downloads, fill, named, one, press, usePage } from '../../support/page.js';
import { savedBytes, show, showUnbuilt } from '../../support/views.js';

usePage();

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
