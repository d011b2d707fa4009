// Builds dist/: the library and the command. `--types` adds the type declarations, which only the package needs.
import { execSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';

const common: BuildOptions = {
  bundle: true,
  format: 'esm',
  target: 'es2022',
  packages: 'external',
  logLevel: 'warning',
};

rmSync('dist', { recursive: true, force: true });
await build({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', platform: 'neutral' });
// Each command is a chunk of its own, so that starting the board loads no more than it needs.
await build({ ...common, entryPoints: ['src/cli/main.ts'], outdir: 'dist/cli', platform: 'node', splitting: true });
chmodSync('dist/cli/main.js', 0o755);
if (process.argv.includes('--types')) execSync('tsc -p tsconfig.types.json', { stdio: ['ignore', 2, 2] });
