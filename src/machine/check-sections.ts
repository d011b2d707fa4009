// The form of the report that check-report.ts makes.

import type { Conflict } from '../hardware/board/warnings/jumper-conflicts.js';

export interface CheckSection {
  kind?: 'memory' | 'ports' | 'jumpers-to-add' | 'jumpers-to-remove' | 'parts' | 'faults' | 'serial' | 'supply';
  title: string;
  rows: string[][];
}

/** What an owner needs to build a board, and what is wrong with it. */
export interface CheckReport {
  sections: CheckSection[];
  conflicts: Conflict[];
}

/** The rows of one section, for the first board. */
export function rowsOf(report: CheckReport | undefined, kind: CheckSection['kind']): string[][] {
  return report?.sections.find((section) => section.kind === kind)?.rows ?? [];
}
