// Runs the survey on a board, and reads its answers.

import { TICKS_PER_STATE } from '../../core/time.js';
import type { Image } from '../../formats/images/image.js';
import { BAUD_SETTINGS, baudClockTicks } from '../../hardware/board/baud-rate.js';
import { BUS_PROBES } from './bus-probes.js';
import { loadRemoteMemory, type Progress, readRemoteMemory } from './memory-transfer.js';
import type { MonitorClient } from './monitor-client.js';
import { hasStrobeWires, PPI_PROBES, TRY_STROBE_WIRES } from './ppi-probes.js';
import { type Answer, type Probe, statesIn, type Wiring } from './probe.js';
import { RemoteError } from './serial-line.js';
import { RESULTS_ADDRESS, type Step, surveyProgram } from './survey-script.js';
import { CUES, SAMPLE_INTERRUPTS, TIME_A_CHARACTER, USART_PROBES } from './usart-probes.js';

export interface Survey {
  wiring: Wiring;
  answers: { part: string; question: string; answer: Answer }[];
  /** All that the board noted, for whoever studies a difference. */
  results: Uint8Array;
}

const PARTS: Readonly<Record<string, readonly Probe[]>> = {
  'The 8251': USART_PROBES,
  'The CPU and the bus': BUS_PROBES,
  'The 8255': PPI_PROBES,
};
/** A list of steps that is named twice runs once. */
const SCRIPTS: readonly (readonly Step[])[] = [
  ...new Set([
    TIME_A_CHARACTER,
    SAMPLE_INTERRUPTS,
    TRY_STROBE_WIRES,
    ...Object.values(PARTS).flatMap((probes) => probes.map(({ steps }) => steps)),
  ]),
];
const CLOCKS_A_CHARACTER = 11 * 64;
/** The longest that the survey is silent, with room for a slow far end. */
const SILENCE_MS = 15_000;
const SETTLING_MS = 5;
const LONGEST_RUN_MS = 120_000;

const notesIn = (steps: readonly Step[]): number => steps.reduce((sum, { notes }) => sum + notes, 0);

export function surveyImage(): Image {
  return surveyProgram(SCRIPTS.flat());
}

/** Loads the survey, answers its cues, and reads its results back. The monitor must be at its prompt. */
export async function runSurvey(monitor: MonitorClient, progress?: Progress): Promise<Survey> {
  const image = surveyImage();
  await loadRemoteMemory(monitor, image, progress);
  await monitor.go(image.start ?? 0);
  const printed = await answerCues(monitor);
  await monitor.connect();
  const results = await readRemoteMemory(monitor, RESULTS_ADDRESS, notesIn(SCRIPTS.flat()), progress);
  const notesOf = (steps: readonly Step[]): number[] => {
    const first = notesIn(SCRIPTS.slice(0, SCRIPTS.indexOf(steps)).flat());
    return [...results.subarray(first, first + notesIn(steps))];
  };
  const wiring = wiringOf(notesOf);
  const answers = Object.entries(PARTS).flatMap(([part, probes]) =>
    probes.map(({ question, steps, answer }) => ({
      part,
      question,
      answer: answer({ notes: notesOf(steps), printed, wiring }),
    })),
  );
  return { wiring, answers, results };
}

/** Gives all that is printed, up to the monitor's breakpoint. */
async function answerCues({ reader }: MonitorClient): Promise<string> {
  const deadline = reader.line.now() + LONGEST_RUN_MS;
  let printed = '';
  let answer = '';
  while (!/#[0-9A-F]{4}$/.test(printed.slice(-5))) {
    // An answer is held back a little, since the board first waits for the cue's last stop bit.
    const char = await reader.next(answer === '' ? SILENCE_MS : reader.characterMs / 2 + SETTLING_MS);
    if ((char === undefined && answer === '') || reader.line.now() > deadline)
      throw new RemoteError(
        'the survey did not finish. A dead failsafe timer or a character lost on the line would do that; press reset, and try again',
      );
    if (answer !== '') reader.send(answer);
    printed += char ?? '';
    answer = char !== undefined && Object.hasOwn(CUES, char) ? CUES[char] : '';
  }
  return printed;
}

function wiringOf(notesOf: (steps: readonly Step[]) => number[]): Wiring {
  const measured = Math.max(1, statesIn(notesOf(TIME_A_CHARACTER))) / CLOCKS_A_CHARACTER;
  const rates = BAUD_SETTINGS.filter(({ factor }) => factor === 64).map(({ baud, jumpers }) => ({
    baud,
    clockStates: (baudClockTicks(new Set(jumpers)) ?? 0) / TICKS_PER_STATE,
  }));
  const distance = ({ clockStates }: (typeof rates)[number]): number => Math.abs(Math.log(clockStates / measured));
  const [nearest] = rates.sort((a, b) => distance(a) - distance(b));
  const [idle, sending, off] = notesOf(SAMPLE_INTERRUPTS);
  const pin = sending ? 'txrdy' : 'txe';
  const isTransmitter = idle && !(sending && off);
  return {
    ...nearest,
    interrupt: isTransmitter ? pin : undefined,
    strobeWires: hasStrobeWires(notesOf(TRY_STROBE_WIRES)),
  };
}
