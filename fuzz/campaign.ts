import { InputError } from '../src/index.js';
import { Mutator } from './mutator.js';
import type { Target } from './target.js';

export interface Findings {
  inputs: number;
  accepted: number;
  slowestMs: number;
  /** The first input for each way of going wrong. */
  faults: Map<string, string>;
}

/** A message with one of these has leaked from the program, and tells its reader nothing. */
const LEAK = /Cannot read prop|is not a function|is not iterable|\[object Object]/;

export async function campaign({ samples, take, share = 1 }: Target, count: number, seed: number): Promise<Findings> {
  const mutator = new Mutator(samples);
  const findings: Findings = { inputs: Math.ceil(count * share), accepted: 0, slowestMs: 0, faults: new Map() };
  for (let n = 0; n < findings.inputs; n++) {
    const input = mutator.input(seed + n);
    const began = performance.now();
    try {
      await take(input);
      findings.accepted++;
    } catch (error) {
      const fault =
        error instanceof InputError
          ? LEAK.exec(error.message)?.[0]
          : String((error as Error).stack)
              .split('\n', 3)
              .join('');
      if (fault && !findings.faults.has(fault))
        findings.faults.set(
          fault,
          `seed ${seed + n}: ${JSON.stringify(Buffer.from(input).toString('latin1').slice(0, 300))}`,
        );
    }
    findings.slowestMs = Math.max(findings.slowestMs, performance.now() - began);
  }
  return findings;
}
