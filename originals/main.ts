// npm run originals -- FOLDER [asm|mac|m80|asm80|file-calls...] [--count N] [--seed N] [--show N] [--lenient]
// Lets the original tools judge ours. docs/testing.md has its use.

import { parseArgs } from 'node:util';
import { InputError } from '../src/core/errors.js';
import { listOf } from '../src/core/text-format.js';
import type { Campaign, Tally } from './campaign.js';
import { compareAssembler } from './compare-assembler.js';
import { driTool, m80Tool } from './cpm-tools.js';
import { compareFileCalls } from './file-calls/compare.js';
import { IsisTools } from './isis-tools.js';
import { ToolFolder } from './tool-folder.js';

const COMPARISONS: Readonly<Record<string, (tools: ToolFolder, campaign: Campaign) => Tally>> = {
  asm: (tools, campaign) => compareAssembler(driTool(tools, 'ASM', 'dri-asm'), campaign),
  mac: (tools, campaign) => compareAssembler(driTool(tools, 'MAC', 'dri'), campaign),
  m80: (tools, campaign) => compareAssembler(m80Tool(tools), campaign),
  'file-calls': compareFileCalls,
  asm80: (tools, campaign) => compareAssembler(new IsisTools(tools), campaign),
};

function main(): void {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      count: { type: 'string', default: '200' },
      seed: { type: 'string', default: '1' },
      show: { type: 'string', default: '3' },
      lenient: { type: 'boolean', default: false },
    },
  });
  const [folder, ...names] = positionals;
  const [count, first, mostShown] = [values.count, values.seed, values.show].map(Number);
  if (![count, first, mostShown].every(Number.isInteger) || count < 1)
    throw new InputError('--count, --seed and --show take whole numbers');
  if (folder === undefined || !names.every((name) => Object.hasOwn(COMPARISONS, name)))
    throw new InputError(
      `give the folder that has the original tools, and then any of ${listOf(Object.keys(COMPARISONS))}`,
    );
  const seeds = Array.from({ length: count }, (_, n) => first + n);
  for (const name of names.length > 0 ? names : Object.keys(COMPARISONS)) {
    const campaign = { seeds, mostShown, showsLeniencies: values.lenient, say: console.log };
    const { counts, differences } = COMPARISONS[name](new ToolFolder(folder), campaign);
    console.log(`${name}: ${[...counts].map(([outcome, n]) => `${n} ${outcome}`).join(', ')}`);
    if (differences > 0) process.exitCode = 1;
  }
}

try {
  main();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
