// What a worker tells the page when a request fails.

import { InputError } from '../../core/errors.js';

export function refusalFor(error: unknown): string {
  return error instanceof InputError ? error.message : `internal error: ${error}`;
}
