// What to check when no monitor answers.

import { quote } from '../../core/text-format.js';

const ESC = '\x1b';
const SLOWEST_USUAL_BAUD = 300;

/** `received` is all that came back for a few presses of ESC. */
export function explainNoAnswer(received: string, baud: number): string {
  const rate = [
    `the rate: this end is at ${baud} baud. The factory's jumpers, 4-8 and 56-57, give 110, and 4-10 gives 4800`,
    ...(baud < SLOWEST_USUAL_BAUD
      ? [`the adapter: many USB adapters cannot go down to ${baud} baud, and keep another rate with no error`]
      : []),
  ];
  const reset = 'the firmware: press reset, in case a program is running, and see that A23 holds a monitor';
  const advise = (what: string, checks: string[]): string =>
    [`${what}. Check:`, ...checks.map((check) => `  - ${check}`)].join('\n');
  if (received === '')
    return advise('the board does not answer', [
      'the interface: a factory board has a 20 mA current loop, which an RS232 adapter cannot drive',
      'the jumpers for RS232: fit 2-3, 37-38 and 22-23 in place of 1-2, 38-39 and 23-24',
      'the cable: J3 is wired as a modem, and with jumper 27-28 the board sends only while J3-7 is on',
      ...rate,
      'the supplies: RS232 needs +12 V and -12 V, and the 8080 needs -5 V',
      reset,
    ]);
  if (received.replaceAll(ESC, '') === '')
    return advise('only what is sent comes back', [
      'the cable: its two data wires may be joined, or a current loop converter may be in half duplex',
      reset,
    ]);
  return advise(`the board answers ${quote(received.slice(-20))}, and not with the monitor's prompt`, [...rate, reset]);
}
