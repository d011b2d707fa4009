import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 120_000 };
/** Only VS Code itself has the module `vscode`. */
const resolve = { alias: { vscode: fileURLToPath(new URL('test/support/fake-vscode.ts', import.meta.url)) } };
const SLOW = 'test/**/*.slow.test.ts';

export default defineConfig({
  test: {
    // By default one core is left free, which halves the speed on two.
    maxWorkers: '100%',
    projects: [
      { resolve, test: { ...common, name: 'quick', isolate: false, include: ['test/**/*.test.ts'], exclude: [SLOW] } },
      { test: { ...common, name: 'slow', include: [SLOW] } },
    ],
  },
});
