// Calls into a plugin's code, and turns whatever goes wrong there into an InputError with the plugin's file and line.

import { InputError, type Place } from '../../core/errors.js';
import { describeValue } from '../../core/text-format.js';

export type Callback = (...args: never[]) => unknown;

/** What the host knows of a plugin's code. */
export interface PluginSource {
  /** Where an error was thrown. Without a stack to tell that, where `callback` was written. */
  placeOf(error: unknown, callback?: Callback): Place;
  /** Called around each call into the plugin. The calls may nest. */
  enter(): void;
  leave(): void;
}

/** A plugin may throw anything. */
export function describeThrown(thrown: unknown): string {
  const message = (thrown as Partial<Error> | null | undefined)?.message;
  if (typeof message === 'string' && message !== '') return message;
  return `it threw ${describeValue(thrown)}`;
}

/** A plugin that imports the library has its own copy of the class, so the name is tested. */
function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === 'InputError';
}

/** The calls into one card or device. Each has a `role`, such as "its timer", for the message. */
export class PluginCalls {
  /** `part` is, for example, "the card meter". */
  constructor(
    private readonly source: PluginSource,
    private readonly part: string,
  ) {}

  /** The same function, with its faults blamed on the plugin. With `mayRefuse`, an InputError is an answer. */
  guard<Args extends unknown[], Result>(
    role: string,
    callback: (...args: Args) => Result,
    { owner, mayRefuse = false }: { owner?: object; mayRefuse?: boolean } = {},
  ): (...args: Args) => Result {
    if (typeof callback !== 'function')
      throw new TypeError(`${role} must be a function, not ${describeValue(callback)}`);
    const { source } = this;
    const fail = (error: unknown): never => {
      // One that names a file has been explained already, as by a call within this one.
      const isExplained = isInputError(error) && (mayRefuse || error.place.file !== undefined);
      if (isExplained) throw error instanceof InputError ? error : new InputError(describeThrown(error));
      throw this.fault(role, describeThrown(error), callback, error);
    };
    return (...args) => {
      source.enter();
      try {
        const result = callback.apply(owner, args);
        // Nobody waits for an async callback, so its fault reaches the host as an unhandled rejection.
        if (result instanceof Promise) result.catch(fail);
        return result;
      } catch (error) {
        return fail(error);
      } finally {
        source.leave();
      }
    };
  }

  fault(role: string, reason: string, callback: Callback | undefined, error?: unknown): InputError {
    return new InputError(`${this.part} failed in ${role}: ${reason}`, this.source.placeOf(error, callback));
  }
}
