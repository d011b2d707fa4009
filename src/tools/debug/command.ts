// What a command of the debugger is, and what it is given.

import { InputError } from '../../core/errors.js';
import { quote } from '../../core/text-format.js';
import type { Stop } from '../../machine/run-options.js';
import type { Pace } from '../../machine/waiting/deliver.js';
import type { Debugger } from './debugger.js';

/** What the commands need from the prompt, the editor or the page. */
export interface CommandHost {
  say(text: string): void;
  /** How `type` sends. */
  pace?: Pace;
  /** Runs the debugger as it is aimed, for at most `ticks`, in a way that the user can interrupt. */
  run(ticks?: number): Promise<Stop>;
  /** Gives the user a chance to interrupt a long command, and tells whether they have. */
  interrupted?(): Promise<boolean>;
}

export interface Command {
  names: readonly string[];
  usage: string;
  help: string;
  /** True if the command moves the machine. A front that has buttons for that leaves it out. */
  moves?: boolean;
  act(argument: string, session: Context): void | Promise<void>;
}

export interface Context extends CommandHost {
  debug: Debugger;
}

export function amount(text: string | undefined, byDefault: number, most: number): number {
  if (!text) return byDefault;
  const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (value >= 1 && value <= most) return value;
  throw new InputError(`${quote(text)} is not a count from 1 to ${most}`);
}
