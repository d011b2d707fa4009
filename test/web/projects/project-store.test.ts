import { expect, onTestFinished, test, vi } from 'vitest';
import { ProjectStore } from '../../../src/web/projects/project-store.js';
import { LAMPS, projectOf } from '../../support/workbench.js';

test('projects that are saved in one millisecond are listed latest first', async () => {
  const clock = vi.spyOn(Date, 'now').mockReturnValue(1000);
  const store = new ProjectStore();
  onTestFinished(() => {
    clock.mockRestore();
    store.tabs.close();
  });
  for (const name of ['first', 'second', 'third']) {
    store.begin();
    await store.save({ ...projectOf(LAMPS), name }, { isEdited: true });
  }
  expect(store.entries.map(({ name }) => name)).toEqual(['third', 'second', 'first']);
});
