// What the adapter adds to the Debug Adapter Protocol, for a client that shows the board's terminal and devices.

import { resolve } from 'node:path';
import type { Place } from '../../core/errors.js';
import type { DeviceStatus } from '../../machine/machine.js';
import type { ScenarioResult } from '../../tools/scenario/scenario-result.js';

export interface Problem {
  /** It does not repeat the place. */
  message: string;
  place: Place;
}

/** The path is made absolute, as the client may be in another folder. */
export function problemOf(message: string, { file, line, column }: Place = {}): Problem {
  return { message, place: { file: file && resolve(file), line, column } };
}

/** These are sent only if the launch has `boardEvents`. */
export interface BoardEvents {
  /** What the console has printed, as text that is safe on a terminal. */
  'sbc80/console': { text: string };
  /** Every device that shows something or can be set, when any has changed. `printed` is what a printer has printed since the last event. */
  'sbc80/devices': { devices: DeviceStatus[]; printed: string };
  'sbc80/warning': Problem;
  /** If it has a line, it is the client's to show, and the response to the launch has `showUser` false. */
  'sbc80/launchFailed': Problem;
  /** The run has come to the end of its scenario. */
  'sbc80/result': ScenarioResult;
}

export type BoardEvent = { [Name in keyof BoardEvents]: { event: Name; body: BoardEvents[Name] } }[keyof BoardEvents];

export interface BoardRequests {
  /** One key, or pasted text. */
  'sbc80/keys': { text: string };
  'sbc80/setDevice': { name: string; value: number | string };
}
