// Maps an editor's breakpoints to the debugger's.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import type { Breakpoint, Breakpoints } from '../../tools/debug/breakpoints.js';

/** Where one of the client's breakpoints goes. `line` is where it landed, if it was set in source. */
export interface Resolved {
  points: (Pick<Breakpoint, 'address'> & Partial<Breakpoint>)[];
  line?: number;
}

/** The protocol sets breakpoints a whole set at a time: those of one file, or of one kind. */
export class BreakpointSets {
  private readonly sets = new Map<string, number[][]>();

  constructor(private readonly breakpoints: Breakpoints) {}

  replace<Wanted extends { condition?: string; logMessage?: string }>(
    key: string,
    wanted: readonly Wanted[],
    resolve: (one: Wanted) => Resolved,
  ): DebugProtocol.Breakpoint[] {
    for (const id of this.sets.get(key)?.flat() ?? []) this.breakpoints.remove(id);
    const groups: number[][] = [];
    this.sets.set(key, groups);
    return wanted.map((one) => {
      try {
        const { points, line } = resolve(one);
        const ids = points.map(
          (point) => this.breakpoints.add({ ...point, condition: one.condition, log: one.logMessage || undefined }).id,
        );
        groups.push(ids);
        return { id: ids[0], verified: true, line };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { verified: false, message: error.message };
      }
    });
  }

  /** The number by which the client knows a breakpoint. */
  clientId(id: number): number {
    return [...this.sets.values()].flat().find((ids) => ids.includes(id))?.[0] ?? id;
  }
}
