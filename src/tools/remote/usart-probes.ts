// The survey's probes of the 8251. Each begins and ends with the monitor's mode and command.

import { quote } from '../../core/text-format.js';
import { USART_CONTROL, USART_DATA } from '../../hardware/address-map.js';
import { Command, Status } from '../../hardware/chips/i8251-registers.js';
import { type Answer, lastHas, lastTime, type Observed, type Probe, yesIf } from './probe.js';
import {
  awaitKey,
  COUNT_CHARACTERS,
  input,
  output,
  SAMPLE_INT,
  type Step,
  timeUntil,
  waitFor,
} from './survey-script.js';

const [DATA, CONTROL] = [USART_DATA, USART_CONTROL];
/** Eight bits and no parity. The monitor's has two stop bits and factor 64. */
const Mode = { MONITOR: 0xcf, STOP_CODE_0: 0x0f, FACTOR_16: 0xce, ONE_SYNC: 0x8c } as const;
const RUN = Command.RTS | Command.RxE | Command.TxEN;
/** All ones, which a terminal ignores. */
const RUBOUT = 0xff;

/** When the survey prints one of these, the host sends its answer. */
export const CUES: Readonly<Record<string, string>> = { '?': 'U', '!': '\x00', '&': '\x01', '/': 'V' };

const command = (bits: number): Step => output(CONTROL, bits);
const STATUS = input(CONTROL);
const IDLE = waitFor(Status.TxE);
const PAUSE = waitFor(0);
const SEND = [waitFor(Status.TxRDY), output(DATA, RUBOUT)];
const print = (char: string): Step[] => [output(DATA, char.charCodeAt(0)), IDLE];
const setMode = (mode: number): Step[] => [command(Command.IR), output(CONTROL, mode), command(RUN | Command.ER)];
/** Notes how many characters came too late to be part of the probe. */
const CATCH_UP = [...print('/'), awaitKey(CUES['/'])];
const LATE: Answer = { unmeasured: "this computer's answer came too late" };

/** With both of the 8251's registers full, TxE rises two characters later. */
export const FILL_TRANSMITTER: readonly Step[] = [IDLE, ...SEND, ...SEND];

/** These steps note a character's time, less the interpreter's own. */
export const TIME_A_CHARACTER: readonly Step[] = [...FILL_TRANSMITTER, ...SEND, timeUntil(Status.TxRDY), IDLE];

/** These steps note INT with the transmitter idle, with it sending, and with it off. */
export const SAMPLE_INTERRUPTS: readonly Step[] = [
  command(RUN & ~Command.RxE),
  SAMPLE_INT,
  ...SEND,
  waitFor(Status.TxRDY),
  SAMPLE_INT,
  IDLE,
  command(Command.RTS),
  SAMPLE_INT,
  command(RUN),
];

/** Its answer is what the steps print, between a digit and a semicolon. */
function printing(question: string, digit: string, steps: Step[]): Probe {
  return {
    question,
    steps: [...print(digit), ...steps, IDLE, ...print(';')],
    answer({ printed }: Observed): Answer {
      const text = new RegExp(`${digit}([^;]*);`).exec(printed)?.[1];
      return text === undefined ? { unmeasured: 'what it printed was lost' } : { text: quote(text) };
    },
  };
}

function cutOff(question: string, digit: string, bit: number): Probe {
  const steps = [output(DATA, 0x55), waitFor(Status.TxRDY), command(RUN & ~bit), PAUSE, command(RUN)];
  return printing(question, digit, steps);
}

/** At factor 16, a character from the host holds the line low for some thirty bits. */
function heldBreak(question: string, cue: string): Probe {
  return {
    question,
    steps: [...print(cue), ...setMode(Mode.FACTOR_16), COUNT_CHARACTERS, STATUS, ...setMode(Mode.MONITOR), ...CATCH_UP],
    answer({ notes: [characters, status, late] }: Observed): Answer {
      if (late > 0) return LATE;
      return status & Status.FE ? yesIf(characters > 1) : { unmeasured: 'the 8251 saw no break' };
    },
  };
}

export const USART_PROBES: readonly Probe[] = [
  { question: 'a character, from load to load', steps: TIME_A_CHARACTER, answer: lastTime },
  {
    question: 'an idle transmitter takes a byte after',
    steps: [...SEND, timeUntil(Status.TxRDY), IDLE],
    answer: lastTime,
  },
  {
    question: 'TxE rises, from the load of the last character, after',
    steps: [...FILL_TRANSMITTER, waitFor(Status.TxRDY), timeUntil(Status.TxE)],
    answer: lastTime,
  },
  {
    question: 'a character with stop code 00',
    steps: [...setMode(Mode.STOP_CODE_0), ...TIME_A_CHARACTER, ...setMode(Mode.MONITOR)],
    answer: lastTime,
  },
  {
    question: 'the TxRDY status bit is 1 with TxEN off',
    steps: [command(RUN & ~Command.TxEN), STATUS, command(RUN)],
    answer: lastHas(Status.TxRDY),
  },
  {
    question: 'TxEN gates the pin that interrupts, TxE or TxRDY',
    steps: SAMPLE_INTERRUPTS,
    answer: ({ notes: [, , off], wiring }: Observed): Answer =>
      wiring.interrupt ? yesIf(!off) : { unmeasured: 'it needs jumper 18-19 or 19-21, and no other interrupt' },
  },
  printing('K is written with TxEN off, and then a command; out comes', '1', [
    command(RUN & ~Command.TxEN),
    output(DATA, 0x4b),
    command(RUN),
  ]),
  cutOff('TxEN drops as U begins; out comes', '2', Command.TxEN),
  cutOff('RTS drops as U begins; out comes', '3', Command.RTS),
  {
    question: 'a character that comes with RxE off',
    steps: [command(RUN & ~Command.RxE), ...print('?'), PAUSE, STATUS, command(RUN), STATUS, input(DATA), ...CATCH_UP],
    answer({ notes: [off, on, data, late] }: Observed): Answer {
      if (late > 0) return LATE;
      if (off & Status.RxRDY) return { text: 'raises RxRDY' };
      if ((data & 0x7f) !== CUES['?'].charCodeAt(0)) return { text: 'is lost' };
      return { text: on & Status.RxRDY ? 'is kept' : 'is kept, with no RxRDY' };
    },
  },
  heldBreak('a held break gives one character after another', '!'),
  heldBreak('so does one that begins within a character', '&'),
  {
    // An idle line is all ones, and so matches a sync character of FFH again and again.
    question: 'sync characters after the first are passed on as data',
    steps: [
      command(Command.IR),
      output(CONTROL, Mode.ONE_SYNC),
      output(CONTROL, RUBOUT),
      command(Command.EH | Command.RTS | Command.RxE),
      waitFor(Status.RxRDY),
      STATUS,
      ...setMode(Mode.MONITOR),
    ],
    answer: lastHas(Status.RxRDY),
  },
];
