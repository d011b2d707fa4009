import { readScenario, runScenario } from '../../src/index.js';
import { withHint } from '../../src/tools/scenario/hints.js';
import { bytes } from './machines.js';

/** In a source or a machine file, `{slip|sound}` marks a planted slip. */
const MARKED = /\{([^{}|]*)\|([^{}|]*)\}/g;
export const withSlip = (text) => text.replace(MARKED, '$1');
export const withoutSlip = (text) => text.replace(MARKED, '$2');

export const CRT_MACHINE = 'serial: { interface: rs232, baud: 9600 }';

/** Runs steps on a firmware, as `sbc80 test` does. The source is fw.asm. */
export function failureOf({ source, machine = '', steps, strict = true, hints = false }) {
  const files = { 'fw.asm': source, 'machine.yaml': `program: fw.asm\n${machine}` };
  const read = (file) => ({ file, source: bytes(files[file]) });
  const text = `{ machine: machine.yaml, strict: ${strict}, secondRun: false, steps: [${steps}] }`;
  const scenario = readScenario(text, { read });
  const result = runScenario(scenario);
  return (hints ? withHint(scenario, result) : result).failure;
}

/** The failure with the slip, and without it. */
export function bothWays({ source, machine = '', ...rest }) {
  return {
    slipped: failureOf({ ...rest, source: withSlip(source), machine: withSlip(machine) }),
    sound: failureOf({ ...rest, source: withoutSlip(source), machine: withoutSlip(machine) }),
  };
}
