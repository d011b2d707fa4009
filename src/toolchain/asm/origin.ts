// Where in the source something is written.
/** A line of a file. What a macro expands to has the origin of its call. */
export interface Origin {
  file: string | undefined;
  line: number;
  text: string;
}

/** A line of a macro's body. */
export interface BodyLine {
  text: string;
  origin: Origin;
}
