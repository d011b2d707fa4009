import { defineConfig } from 'vitest/config';

const common = { setupFiles: ['test/support/setup.ts'], testTimeout: 120_000 };
const SLOW = 'test/**/*.slow.test.ts';

export default defineConfig({
  test: {
    // By default one core is left free, which halves the speed on two.
    maxWorkers: '100%',
    projects: [
      { test: { ...common, name: 'quick', isolate: false, include: ['test/**/*.test.ts'], exclude: [SLOW] } },
      { test: { ...common, name: 'slow', include: [SLOW] } },
    ],
  },
});
