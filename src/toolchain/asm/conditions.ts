// IF, ELSE and ENDIF.
import { StatementError } from './diagnostics.js';
import type { Origin } from './origin.js';

interface Condition {
  origin: Origin;
  assembling: boolean;
  /** Whether an ELSE would be assembled. */
  otherwise: boolean;
  inElse: boolean;
}

/** The open IFs. */
export class Conditions {
  readonly open: Condition[] = [];

  constructor(private readonly nest: boolean) {}

  get assembling(): boolean {
    return this.open.at(-1)?.assembling ?? true;
  }

  /** The block is opened before `test` runs, so that its ENDIF still matches after a faulty test. */
  begin(origin: Origin, test: () => boolean): void {
    const live = this.assembling;
    if (!this.nest) {
      if (live && !test()) this.open.push({ origin, assembling: false, otherwise: false, inElse: false });
      return;
    }
    const condition = { origin, assembling: false, otherwise: false, inElse: false };
    this.open.push(condition);
    if (!live) return;
    condition.assembling = test();
    condition.otherwise = !condition.assembling;
  }

  /** ELSEIF. */
  retest(offset: number, test: () => boolean): void {
    const condition = this.open.at(-1);
    if (!condition || condition.inElse) throw new StatementError('this ELSEIF has no IF', offset);
    condition.assembling = false;
    if (!condition.otherwise) return;
    condition.assembling = test();
    condition.otherwise = !condition.assembling;
  }

  alternate(offset: number): void {
    const condition = this.open.at(-1);
    if (!condition || condition.inElse) throw new StatementError('this ELSE has no IF', offset);
    condition.inElse = true;
    condition.assembling = condition.otherwise;
  }

  /** Returns false if no IF was open. Where IFs do not nest, only a false one is kept, so any ENDIF is allowed. */
  end(): boolean {
    return this.open.pop() !== undefined || !this.nest;
  }
}
