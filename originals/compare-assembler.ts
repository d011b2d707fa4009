// Gives random programs to one of the original assemblers and to ours, and reports where they differ.

import type { Campaign, Tally } from './campaign.js';
import { shrinkProgram } from './shrink.js';
import { randomProgram } from './sources/program.js';
import type { Tool } from './tool.js';
import { judge, type Verdict } from './verdict.js';

export function compareAssembler(tool: Tool, { seeds, mostShown, showsLeniencies, say }: Campaign): Tally {
  const counts = new Map<string, number>();
  let [differences, shown] = [0, 0];
  for (const seed of seeds) {
    const program = randomProgram(tool, seed);
    const { outcome, detail } = judge(program, tool);
    counts.set(outcome, 1 + (counts.get(outcome) ?? 0));
    const differs = outcome === 'strict' || outcome === 'other bytes';
    if (differs) differences++;
    if (!(differs || (showsLeniencies && outcome === 'lenient')) || shown === mostShown) continue;
    shown++;
    // The start of a message tells the kind of error, which must stay the same.
    const isAlike = (other: Verdict): boolean => other.outcome === outcome && other.detail[0] === detail[0];
    const small = shrinkProgram(program, (smaller) => isAlike(judge(smaller, tool)));
    say(`--- case ${seed}, ${outcome}: ${judge(small, tool).detail}\n${small.join('; the next module\n')}`);
  }
  return { counts, differences };
}
