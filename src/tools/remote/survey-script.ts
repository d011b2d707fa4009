// The steps that firmware/survey.asm interprets, and the program that they make.

import { concatBytes, fromBase64 } from '../../core/bytes.js';
import { binaryImage, type Image } from '../../formats/images/image.js';
import { SURVEY, SURVEY_SYMBOLS as SYMBOLS } from '../../hardware/roms/firmware-images.js';

export interface Step {
  bytes: number[];
  /** How many bytes it adds to the results. */
  notes: number;
}

/** One round of the interpreter's wait for the 8251. */
export const POLL_STATES = 43;
export const RESULTS_ADDRESS: number = SYMBOLS.RESULTS;

const step = (routine: number, notes: number, ...operands: number[]): Step => ({
  bytes: [routine & 0xff, ...operands],
  notes,
});

export const output = (port: number, byte: number): Step => step(SYMBOLS.DO_OUT, 0, port, byte);
export const input = (port: number): Step => step(SYMBOLS.DO_IN, 1, port);
export const read = (address: number): Step => step(SYMBOLS.DO_READ, 1, address & 0xff, address >> 8);
export const rewrite = (address: number): Step => step(SYMBOLS.DO_REWRITE, 0, address & 0xff, address >> 8);
/** Waits for a bit of the 8251's status, for 1.4 s at most. */
export const waitFor = (mask: number): Step => step(SYMBOLS.DO_WAIT, 0, mask);
/** The same, and notes the rounds that it took, low byte first. */
export const timeUntil = (mask: number): Step => step(SYMBOLS.DO_TIME, 2, mask);
/** Waits for a key, and notes how many others came before it. */
export const awaitKey = (key: string): Step => step(SYMBOLS.DO_UNTIL, 1, key.charCodeAt(0));
/** Notes how many characters come before the line is quiet. */
export const COUNT_CHARACTERS: Step = step(SYMBOLS.DO_COUNT, 1);
/** Notes the level of INT. */
export const SAMPLE_INT: Step = step(SYMBOLS.DO_INT, 1);
/** Notes 3 if they act as on the die. */
export const RUN_UNDOCUMENTED_OPCODES: Step = step(SYMBOLS.DO_OPCODES, 1);

/** The interpreter with a script, which ends at the monitor's breakpoint. */
export function surveyProgram(steps: readonly Step[]): Image {
  const script = [...steps, step(SYMBOLS.DO_END, 0)].map(({ bytes }) => bytes);
  const interpreter = fromBase64(SURVEY).subarray(0, SYMBOLS.SCRIPT - SYMBOLS.VECTOR);
  return { ...binaryImage(concatBytes([interpreter, ...script]), SYMBOLS.VECTOR), start: SYMBOLS.START };
}
