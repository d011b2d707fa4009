// A CP/M 2.2 directory entry, which is also the first 32 bytes of an FCB.

export const ENTRY_BYTES = 32;
export const RECORDS_IN_EXTENT = 128;
/** In place of a user number. */
export const UNUSED = 0xe5;
/** Places in an entry. Later tools keep the bytes of the last record in S1, which CP/M 2.2 leaves at 0. */
export const [NAME, READ_ONLY, EX, S1, S2, RC, MAP] = [1, 9, 12, 13, 14, 15, 16];
