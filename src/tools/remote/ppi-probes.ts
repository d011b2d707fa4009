// The survey's probes of an 8255. They use A20, since no line of it can interrupt.

import { PPI_2 } from '../../hardware/address-map.js';
import { type Answer, lastByte, lastHas, type Observed, type Probe, yesIf } from './probe.js';
import { input, output, type Step } from './survey-script.js';

const [PORT_A, PORT_B, PORT_C, CONTROL] = [PPI_2, PPI_2 + 1, PPI_2 + 2, PPI_2 + 3];
/** In the last three, PC0 and PC1 are plain outputs. */
const Mode = { INPUTS: 0x9b, OUTPUTS: 0x80, UPPER_C_IN: 0x88, A_STROBED_OUT: 0xa0, A_STROBED_IN: 0xb0 } as const;
/** Bits of port C. With the two wires, PC0 drives STB/ and PC1 drives ACK/. */
const [PC0, PC1, INTR, STB, IBF, ACK, OBF] = [0x01, 0x02, 0x08, 0x10, 0x20, 0x40, 0x80];
const SPARE_IN_MODE_1 = 0x30;
const [SET_INTE, SET_INTR, RESET_INTR] = [0x0d, 0x07, 0x06];

const control = (word: number): Step => output(CONTROL, word);
const raiseOnly = (bits: number): Step => output(PORT_C, bits);
const READ_C = input(PORT_C);
const STROBED_OUT = [control(Mode.A_STROBED_OUT), raiseOnly(PC0 | PC1)];

export const TRY_STROBE_WIRES: readonly Step[] = [
  control(Mode.UPPER_C_IN),
  raiseOnly(PC0),
  READ_C,
  raiseOnly(PC1),
  READ_C,
];

export function hasStrobeWires([first, second]: readonly number[]): boolean {
  return (first & (STB | ACK)) === STB && (second & (STB | ACK)) === ACK;
}

function wired(answer: Probe['answer']): Probe['answer'] {
  return (observed: Observed): Answer =>
    observed.wiring.strobeWires
      ? answer(observed)
      : { unmeasured: 'it needs wires from J2-25 to J2-27 and J2-23 to J2-31' };
}

export const PPI_PROBES: readonly Probe[] = [
  { question: 'the control port reads', steps: [control(Mode.OUTPUTS), input(CONTROL)], answer: lastByte },
  {
    question: 'after 5AH and a mode word, an output port reads',
    steps: [output(PORT_A, 0x5a), control(Mode.OUTPUTS), input(PORT_A)],
    answer: lastByte,
  },
  {
    question: "a byte written to port C reaches group A's spare lines in mode 1",
    steps: [control(Mode.A_STROBED_OUT), raiseOnly(SPARE_IN_MODE_1 | PC0 | PC1), READ_C],
    answer: lastHas(SPARE_IN_MODE_1),
  },
  {
    question: 'setting INTE on an empty output port raises INTR',
    steps: [...STROBED_OUT, control(SET_INTE), READ_C],
    answer: lastHas(INTR),
  },
  {
    question: 'a bit reset then lowers INTR',
    steps: [control(RESET_INTR), READ_C],
    answer: ({ notes }: Observed): Answer => yesIf(!(notes[0] & INTR)),
  },
  {
    question: 'a bit set raises INTR with INTE off',
    steps: [...STROBED_OUT, control(SET_INTR), READ_C],
    answer: lastHas(INTR),
  },
  {
    question: 'with STB/ low from the start, a strobed input reads',
    steps: [control(Mode.A_STROBED_IN), input(PORT_A)],
    answer: wired(lastByte),
  },
  {
    question: 'IBF stays high through a read while STB/ is low',
    steps: [raiseOnly(PC0 | PC1), raiseOnly(PC1), input(PORT_A), READ_C],
    answer: wired(lastHas(IBF)),
  },
  {
    question: 'OBF/ stays high through a write while ACK/ is low',
    steps: [...STROBED_OUT, raiseOnly(PC0), output(PORT_A, 0), READ_C],
    answer: wired(lastHas(OBF)),
  },
  { question: 'an input that nothing drives reads', steps: [control(Mode.INPUTS), input(PORT_B)], answer: lastByte },
];
