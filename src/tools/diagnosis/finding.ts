// What a diagnosis finds.

export interface Finding {
  fact: string;
  /** Given only where the fact is a fault, whatever the program is meant to do. */
  fix?: string;
  /** True if it says where to make the fix, so that no hint is needed. */
  namesPlace?: boolean;
}

export interface Diagnosis {
  /** What is wrong, if that can be told. */
  cause?: Finding;
  /** What the program is doing. */
  state?: string;
}
