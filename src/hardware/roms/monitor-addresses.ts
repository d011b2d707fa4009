// The addresses that programs rely on in the monitor, Intel's or ours.

import { RAM_BASE } from '../address-map.js';

/** The monitor's handler of RST 7 jumps here. Below this, the RAM holds the monitor's stack and the saved registers. */
export const USER_INTERRUPT = RAM_BASE + 0x3d;
/** The first byte of RAM after the three of that jump. */
export const FIRST_FREE_RAM = USER_INTERRUPT + 3;
/** Where programs for the monitor usually begin. */
export const USUAL_ORIGIN = RAM_BASE + 0x100;
/** The stack pointer that the G command gives a program that has not set its own. */
export const USER_STACK = RAM_BASE + 2;

export const MONITOR_NAMES: ReadonlyMap<number, string> = new Map([
  [0x03fa, 'CO'],
  [0x03fd, 'CI'],
  [0x0400, 'RI'],
  [0x0403, 'PO'],
  [USER_INTERRUPT, 'USRINT'],
]);
