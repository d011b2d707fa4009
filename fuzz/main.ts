// npm run fuzz -- [--inputs N] [--seed N] [TARGET...]
import { parseArgs } from 'node:util';
import { campaign } from './campaign.js';
import { TARGETS } from './targets.js';

const { values, positionals } = parseArgs({
  options: { inputs: { type: 'string', default: '1000000' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) {
  console.error(`no target "${unknown}"; they are ${Object.keys(TARGETS).join(', ')}`);
  process.exit(2);
}

// Most inputs are refused, and a long stack costs more than the parse.
Error.stackTraceLimit = 2;
for (const name of positionals.length > 0 ? positionals : Object.keys(TARGETS)) {
  const began = performance.now();
  const { inputs, accepted, slowestMs, faults } = await campaign(
    TARGETS[name](),
    Number(values.inputs),
    Number(values.seed),
  );
  const seconds = ((performance.now() - began) / 1000).toFixed(1);
  console.log(
    `${name}: ${inputs} inputs in ${seconds} s, ${accepted} accepted, slowest ${Math.round(slowestMs)} ms, ${faults.size} faults`,
  );
  for (const [fault, input] of faults) console.log(`  ${fault}\n    ${input}`);
  if (faults.size > 0) process.exitCode = 1;
}
