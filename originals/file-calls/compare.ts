// Compares the file calls of `sbc80 cpm` with those of the real CP/M 2.2.

import type { Diskette } from '../../src/formats/disks/diskette.js';
import type { Campaign, Tally } from '../campaign.js';
import { shrinkList } from '../shrink.js';
import type { ToolFolder } from '../tool-folder.js';
import { generateSequence } from './generate.js';
import { findCpmDiskette } from './real-system.js';
import type { Sequence } from './sequence.js';
import { describeSequence } from './sequence.js';
import { tryOut } from './trial.js';

export function compareFileCalls(tools: ToolFolder, campaign: Campaign): Tally {
  const cpm = findCpmDiskette(tools);
  const counts = new Map<string, number>();
  const leftOut = new Map<string, number>();
  let [differences, calls] = [0, 0];
  for (const seed of campaign.seeds) {
    const sequence = generateSequence(seed);
    const outcome = tryOut(cpm, sequence);
    const { difference, cutShort } = outcome;
    calls += outcome.calls;
    for (const exception of outcome.leftOut) addOne(leftOut, exception);
    if (!difference) {
      addOne(counts, cutShort ? `agree, up to ${cutShort}` : 'agree');
      continue;
    }
    addOne(counts, `differ in ${difference.kind}`);
    if (differences++ >= campaign.mostShown) continue;
    const small = shrink(cpm, sequence, difference.kind);
    const detail = tryOut(cpm, small).difference?.detail;
    campaign.say(`Seed ${seed} differs in ${difference.kind}\n${describeSequence(small)}\n${detail}\n`);
  }
  campaign.say(`Calls compared: ${calls}`);
  for (const [exception, count] of leftOut) campaign.say(`Calls left out for ${exception}: ${count}`);
  return { counts, differences };
}

function shrink(cpm: Diskette, sequence: Sequence, kind: string): Sequence {
  const stillFails = (smaller: Sequence): boolean => tryOut(cpm, smaller).difference?.kind === kind;
  const steps = shrinkList(sequence.steps, (fewer) => stillFails({ ...sequence, steps: fewer }));
  return { steps, files: shrinkList(sequence.files, (files) => stillFails({ steps, files })) };
}

function addOne(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
