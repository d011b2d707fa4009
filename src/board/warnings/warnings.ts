// The kinds of warning, and the rule that each is raised once for each place.
import { Emitter } from '../../core/signal.js';
import { addressH } from '../../core/text-format.js';

export const WARNING_KINDS = [
  'bus-timeout',
  'rom-write',
  'empty-socket',
  'unwritten-ram',
  'undocumented-opcode',
  'endless-halt',
  'port-setup',
  'cannot-send',
  'overrun',
  'baud-mismatch',
  'serial-setup',
  'conflict',
  'card',
] as const;

export type WarningKind = (typeof WARNING_KINDS)[number];

/** Something that real hardware suffers in silence. */
export interface Warning {
  kind: WarningKind;
  /** The address of the instruction that was running. */
  pc: number;
  /** In crystal ticks. */
  time: number;
  cause: string;
  mend: string;
}

export function formatWarning({ kind, pc, cause, mend }: Warning): string {
  return `PC ${addressH(pc)}: ${cause}. ${mend}. [${kind}]`;
}

/** Raises each warning once for each place. It is no part of the machine's state, since it never changes the run. */
export class Warnings {
  readonly raised: Emitter<Warning> = new Emitter();
  private readonly places = new Map<WarningKind, Set<number | string>>();

  constructor(
    private readonly where: () => { pc: number; time: number },
    private readonly ignored: readonly WarningKind[] = [],
  ) {}

  wants(kind: WarningKind): boolean {
    return !this.ignored.includes(kind);
  }

  /** The place is the instruction, unless the fault has a better one. Returns false if it was raised there before. */
  raise(kind: WarningKind, explain: () => [cause: string, mend: string], place?: number | string): boolean {
    const where = this.where();
    const seen = this.places.get(kind) ?? new Set();
    if (!this.wants(kind) || seen.has(place ?? where.pc)) return false;
    this.places.set(kind, seen.add(place ?? where.pc));
    const [cause, mend] = explain();
    this.raised.emit({ kind, ...where, cause, mend });
    return true;
  }
}
