// A .COM file has no addresses of its own.

/** Where CP/M loads a program, and starts it. */
export const TPA = 0x100;
