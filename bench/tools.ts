import { spawnSync } from 'node:child_process';
import { LIMITS } from '../src/core/limits.js';
import type { ObjectModule } from '../src/formats/objects/object-module.js';
import { readObjectFile } from '../src/formats/objects/object-reader.js';
import { writeObjectFile } from '../src/formats/objects/object-writer.js';
import { assemble, Debugger, Machine, parseTime } from '../src/index.js';
import { link } from '../src/toolchain/link/linker.js';
import { median, row, SCRATCH, sbc80, scratchFile, workload } from './measure.js';
import { OVER_LIMIT } from './over-limit.js';

function milliseconds(action: () => unknown): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

export function stepBack(): void {
  console.log('The debugger, after a machine-minute of computing');
  const debug = new Debugger(new Machine({ program: workload('sieve-rom.asm') }));
  const forwards = milliseconds(() => debug.go('continue', { until: parseTime('1min') }));
  const steps = Array.from({ length: 21 }, () => milliseconds(() => debug.stepBack()));
  row('a step back', `${median(steps).toFixed(0)} ms`, `the slowest of 21 took ${Math.max(...steps).toFixed(0)} ms`);
  row(
    'running that minute',
    `${(60_000 / forwards).toFixed(0)}x`,
    `of real time; history is capped at ${LIMITS.historyBytes >> 20} MB`,
  );
}

/** CP/M's BDOS has about 2,200 lines. Each unit here has ten, with a label, a forward reference and a macro call. */
export function assembler(): void {
  console.log("The assembler's time for ten times the source");
  const unit = (n: number): string =>
    `L${n}:\tMOV A,M\t; a comment\n\tCPI V${n}\n\tJZ L${n + 1}\n;\n\tTWICE <INX H>\n; another\n\tLXI D,(L${n} + 3) AND 0FFF0H\n\tRET\nV${n}\tEQU ${n} MOD 256\n\n`;
  const source = (units: number): string =>
    `TWICE MACRO WHAT\n WHAT\n WHAT\n ENDM\n${Array.from({ length: units }, (_, n) => unit(n)).join('')}L${units}:\n`;
  const [small, large] = [source(220), source(2200)];
  const pairs = Array.from({ length: 11 }, () => [small, large].map((text) => milliseconds(() => assemble(text))));
  row(
    '22,000 lines over 2,200',
    `${median(pairs.map(([a, b]) => b / a)).toFixed(1)}x`,
    `${median(pairs.map(([a]) => a)).toFixed(0)} ms and ${median(pairs.map(([, b]) => b)).toFixed(0)} ms`,
  );
}

/** Each module calls the next, and all but the first are in a library, in the order that takes the most rounds of search. */
export function linker(): void {
  console.log("The linker's time for ten times the modules");
  const job = (size: number): (() => unknown) => {
    const files = Array.from({ length: size }, (_, n) => {
      const { module } = assemble(
        ` PUBLIC P${n}\n EXTRN P${(n + 1) % size}\n CSEG\nP${n}: LDA V\n JMP P${(n + 1) % size}\n DSEG\nV: DS 1`,
      );
      return writeObjectFile(module as ObjectModule);
    });
    return () => {
      const [main, ...others] = files.map((file) => readObjectFile(file));
      return link([main, { modules: others.flatMap(({ modules }) => modules).reverse(), isLibrary: true }]);
    };
  };
  const jobs = [job(500), job(5000)];
  const pairs = Array.from({ length: 11 }, () => jobs.map(milliseconds));
  row(
    '5,000 modules over 500',
    `${median(pairs.map(([a, b]) => b / a)).toFixed(1)}x`,
    `${median(pairs.map(([a]) => a)).toFixed(0)} ms and ${median(pairs.map(([, b]) => b)).toFixed(0)} ms`,
  );
}

export function refusals(): void {
  console.log('The time to refuse an input that is past a limit, under a heap of 256 MB');
  for (const [name, { command, file, contents }] of Object.entries(OVER_LIMIT)) {
    const [node, ...args] = sbc80(...command, scratchFile(file, contents()));
    const start = performance.now();
    const { status } = spawnSync(node, ['--max-old-space-size=256', ...args], { cwd: SCRATCH });
    row(name, `${((performance.now() - start) / 1000).toFixed(2)} s`, `exit status ${status}`);
  }
}
