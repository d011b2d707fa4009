// A copy of the project in which bugs are planted and tests are run, so that the real tree is never changed.

import { execFileSync, spawn } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export function git(...args: string[]): string {
  return execFileSync('git', args, { encoding: 'utf8', maxBuffer: 1 << 28 });
}

export interface TestResult {
  path: string;
  name: string;
  status: string;
  seconds: number;
}

/** What Vitest's JSON reporter writes. */
interface Report {
  testResults: { name: string; assertionResults: { fullName: string; status: string; duration?: number }[] }[];
}

export class Sandbox {
  private readonly parent = mkdtempSync(join(tmpdir(), 'sbc80-mutate-'));
  readonly folder: string = join(this.parent, 'main');
  private readonly running = new Set<() => void>();

  constructor() {
    const files = git('ls-files', '--cached', '--others', '--exclude-standard').split('\n').filter(existsSync);
    for (const file of files) cpSync(file, join(this.folder, file));
    // A link to the whole of node_modules would let an `npm ci` in the copy empty the real one.
    mkdirSync(join(this.folder, 'node_modules'));
    for (const name of readdirSync('node_modules').filter((one) => one === '.bin' || !one.startsWith('.')))
      symlinkSync(resolve('node_modules', name), join(this.folder, 'node_modules', name));
    this.write('node_modules/.package-lock.json', '{}');
    symlinkSync(resolve('../shared'), join(this.parent, 'shared'));
    process.on('exit', () => {
      for (const stop of this.running) stop();
      rmSync(this.parent, { recursive: true, force: true });
    });
  }

  read(file: string): string {
    return readFileSync(join(this.folder, file), 'utf8');
  }

  write(file: string, text: string): void {
    writeFileSync(join(this.folder, file), text);
  }

  /** When the command was last built. A test may build it too. */
  get builtAt(): number | undefined {
    return statSync(join(this.folder, 'dist/cli/main.js'), { throwIfNoEntry: false })?.mtimeMs;
  }

  build(): Promise<boolean> {
    return this.run(['tsx', 'scripts/build.ts']);
  }

  /** Runs Vitest. There are no results if it ran out of time, or failed without a test that failed. */
  async test(args: readonly string[], seconds?: number): Promise<TestResult[] | undefined> {
    this.write('report.json', '{ "testResults": [] }');
    const passed = await this.run(['vitest', 'run', ...args, '--reporter=json', '--outputFile=report.json'], seconds);
    const report: Report = JSON.parse(this.read('report.json'));
    const results = report.testResults.flatMap(({ name: path, assertionResults }) =>
      assertionResults.map(({ fullName, status, duration = 0 }) => ({
        path,
        name: fullName,
        status,
        seconds: duration / 1000,
      })),
    );
    return passed || results.some(({ status }) => status === 'failed') ? results : undefined;
  }

  /** Whether the program succeeded in time. A bug may loop for ever, so all that the program started is ended with it. */
  private run([program, ...args]: readonly string[], seconds = 3600): Promise<boolean> {
    const child = spawn(join(this.folder, 'node_modules/.bin', program), args, {
      cwd: this.folder,
      stdio: 'ignore',
      detached: true,
    });
    const stop = (): void => {
      try {
        if (child.pid) process.kill(-child.pid, 'SIGKILL');
      } catch {
        // It has ended already.
      }
    };
    const timer = setTimeout(stop, 1000 * seconds);
    this.running.add(stop);
    return new Promise((done) =>
      child.on('exit', (status) => {
        clearTimeout(timer);
        stop();
        this.running.delete(stop);
        done(status === 0);
      }),
    );
  }
}
