// The error for bad input, with its file and line.

/** Where in a user's file something was found. Lines and columns count from 1. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

export function describePlace({ file, line, column }: Place): string {
  const position = line === undefined ? [] : [`line ${line}`, ...(column === undefined ? [] : [`column ${column}`])];
  return [...(file === undefined ? [] : [file]), ...position].join(', ');
}

/** The errors that a front may want to tell from others, to add advice of its own. */
export type InputErrorKind =
  'changed-diskette' | 'not-a-snapshot' | 'not-a-trace' | 'needs-real-disk' | 'loading-into-rom' | 'bad-ram';

/** Bad input from a user, as opposed to a fault of ours. The message is complete and fit to show as it is. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  kind?: InputErrorKind;

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const where = describePlace(place);
    super(where === '' ? reason : `${where}: ${reason}`);
  }

  /** @internal */
  ofKind(kind: InputErrorKind | undefined): this {
    this.kind = kind;
    return this;
  }
}

/** Runs `action`, and gives `place` to an InputError that names no file. */
export function within<T>(place: Place, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw placed(error, place);
  }
}

/** The same error, with `place` if it is an InputError that names no file. */
export function placed(error: unknown, place: Place): unknown {
  if (!(error instanceof InputError) || error.place.file !== undefined) return error;
  return new InputError(error.reason, { ...place, ...error.place }).ofKind(error.kind);
}
