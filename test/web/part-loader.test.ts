import { afterEach, expect, test, vi } from 'vitest';

afterEach(() => vi.unstubAllGlobals());

test('a part is fetched with what it needs, and runs once', async () => {
  const runShared = vi.fn((module) => Object.assign(module, { exports: 2 }));
  const site = {
    'a.js': [['shared.js'], (module, require) => Object.assign(module, { exports: 3 * require('./shared.js') })],
    'shared.js': [[], runShared],
  };
  const fetched = [];
  const append = ({ src, onload, onerror }) => {
    fetched.push(src);
    if (!site[src]) return onerror();
    window.sbc80Parts.define(src, ...site[src]);
    onload();
  };
  vi.stubGlobal('window', {});
  vi.stubGlobal('document', { createElement: () => ({}), head: { append } });
  await import('../../src/web/part-loader.js');
  const { load } = window.sbc80Parts;

  expect(await load('a.js')).toBe(6);
  expect(await load('shared.js')).toBe(2);
  expect(runShared).toHaveBeenCalledOnce();
  expect(fetched).toEqual(['a.js', 'shared.js']);
  await expect(load('gone.js')).rejects.toMatchObject({ name: 'LoadError' });
});
