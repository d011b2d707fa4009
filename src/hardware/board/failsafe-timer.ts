// The 9602 one-shot that ends a cycle which nothing acknowledges (manual 3.2.3). Its tolerance is not modelled.

import { milliseconds, TICKS_PER_STATE } from '../../core/time.js';

/** From the cycle's status strobe to its end. */
const TIME_OUT_STATES = milliseconds(9) / TICKS_PER_STATE;
/** T1, T2 and T3, which every cycle has. */
const CYCLE_STATES = 3;

/** The wait states of a cycle that the timer ends. */
export const TIME_OUT_WAITS: number = TIME_OUT_STATES - CYCLE_STATES;

/** The bus idles high and the 8226s invert it, so a read that nothing answers gives 00H. */
export const TIME_OUT_DATA = 0x00;

/** With the timer disabled (P2-54), such a cycle never ends. This is thrown to get out of it. */
export const ENDLESS_WAIT: unique symbol = Symbol('endless wait');
