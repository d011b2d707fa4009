// The survey's probes of the CPU, the ROM sockets and the failsafe timer.

import { Status } from '../../hardware/chips/i8251-registers.js';
import { type Answer, lastByte, type Observed, type Probe, statesIn, timeAnswer, yesIf } from './probe.js';
import {
  input,
  POLL_STATES,
  RESULTS_ADDRESS,
  RUN_UNDOCUMENTED_OPCODES,
  read,
  rewrite,
  type Step,
  timeUntil,
} from './survey-script.js';
import { FILL_TRANSMITTER } from './usart-probes.js';

/** Places at which a card is unlikely, and the last byte of A26. */
const [NO_PORT, NO_MEMORY, LAST_ROM_BYTE] = [0xff, 0x3bff, 0x0fff];
/** A 9602's time depends on a resistor and a capacitor. */
const ONE_SHOT_TOLERANCE = 0.2;
const LONGEST_ANSWERED_STATES = 1000;

/** The CPU stands still in the cycle, so the clock is the 8251: the cycle is what is missing from two characters. */
function timing(question: string, access: Step): Probe {
  const timed = (step: Step): Step[] => [...FILL_TRANSMITTER, step, timeUntil(Status.TxE)];
  return {
    question,
    steps: [...timed(rewrite(RESULTS_ADDRESS)), ...timed(access)],
    answer({ notes, wiring }: Observed): Answer {
      const left = statesIn(notes);
      const states = statesIn(notes, notes.length) - left;
      if (states < LONGEST_ANSWERED_STATES) return { text: 'no time-out' };
      const answer = timeAnswer(states, wiring, ONE_SHOT_TOLERANCE);
      return left <= POLL_STATES && 'text' in answer ? { ...answer, text: `over ${answer.text}` } : answer;
    },
  };
}

export const BUS_PROBES: readonly Probe[] = [
  {
    question: 'the twelve undocumented opcodes act as NOP, JMP, CALL and RET',
    steps: [RUN_UNDOCUMENTED_OPCODES],
    answer: ({ notes }: Observed): Answer => yesIf(notes[0] === 3),
  },
  { question: 'the empty socket A26 reads', steps: [read(LAST_ROM_BYTE)], answer: lastByte },
  { question: 'a port that nothing answers reads', steps: [input(NO_PORT)], answer: lastByte },
  { question: 'memory that nothing answers reads', steps: [read(NO_MEMORY)], answer: lastByte },
  timing('the failsafe timer ends such an input after', input(NO_PORT)),
  timing('the failsafe timer ends a write to ROM after', rewrite(0)),
];
