// What a user has learnt about some firmware, kept from one disassembly to the next.

import { printable } from '../../core/text-format.js';

export const DATA_FORMS = ['bytes', 'words', 'text'] as const;

export interface Note {
  at: number;
  label?: string;
  comment?: string;
  /** An instruction begins here. */
  code?: boolean;
  /** The bytes from here to `to` are data, to be shown in this form. */
  data?: (typeof DATA_FORMS)[number];
  /** The last of those bytes. Unless given, there is one byte or one word. */
  to?: number;
}

export function dataLength({ at, to, data }: Note): number {
  if (to !== undefined) return to - at + 1;
  return data === 'words' ? 2 : 1;
}

export function labelsIn(notes: readonly Note[]): Map<string, number> {
  return new Map(
    notes.flatMap(({ at, label }): [string, number][] => (label === undefined ? [] : [[label.toUpperCase(), at]])),
  );
}

/** Each comment as one line. */
export function commentsIn(notes: readonly Note[]): Map<number, string> {
  return new Map(
    notes.flatMap(({ at, comment }): [number, string][] =>
      comment ? [[at, printable(comment.replace(/\s+/g, ' ').trim())]] : [],
    ),
  );
}

export const NOTES_FILE = 'notes.yaml';
