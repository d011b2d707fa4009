// Looks for a small change that makes a failed scenario pass, by undoing the usual slips one at a time and running it.

import { InputError } from '../../core/errors.js';
import { addressH, listOf } from '../../core/text-format.js';
import { milliseconds } from '../../core/time.js';
import { guessesFor } from '../diagnosis/guesses.js';
import type { Guess } from '../diagnosis/slips/slip.js';
import type { Change } from '../diagnosis/statements.js';
import { describeChange, withChanges } from '../diagnosis/statements.js';
import { latestFor } from './console-steps.js';
import type { ReadyStep, Scenario } from './scenario-file.js';
import type { Clues, ScenarioResult } from './scenario-result.js';
import { TwinTarget } from './twin-target.js';

/** In the units of `TwinTarget.work`, and not in seconds, so that every host gives the same hint. */
const MOST_WORK = 30_000_000;
const MOST_TRIES = 600;
const MOST_ALTERNATIVES = 3;
/** A first try waits for a step only this long, plus twice the time that the earlier steps took. */
const PATIENCE = milliseconds(1500);
const TELETYPE_PATIENCE = milliseconds(10_000);

/** The same result, with a hint in its failure if one is found. This may take some seconds. */
export function withHint(scenario: Scenario, result: ScenarioResult, { strict = false } = {}): ScenarioResult {
  const { failure } = result;
  if (!failure?.clues) return result;
  const { warning, variation = 0 } = failure;
  const trials = new Trials(
    scenario,
    failure.clues,
    { strict: strict || scenario.strict, variation },
    warning !== undefined,
  );
  const ofKeys = warning ? undefined : trials.tryPressing();
  const hint = ofKeys ?? trials.tryUndoingSlips();
  if (hint === undefined) return result;
  // A warning's own fix treats what the slip has led to.
  const came = warning ? `PC ${addressH(warning.pc)}: ${warning.cause}. [${warning.kind}]` : failure.came;
  const isSure = warning || failure.cause || ofKeys;
  return {
    ...result,
    failure: { ...failure, came, hint: isSure ? hint : `if the scenario is right, note that ${hint}` },
  };
}

class Trials {
  private work = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly clues: Clues,
    private readonly settings: { strict: boolean; variation: number },
    /** Whether the failure is a warning, which a try without the checks might not raise. */
    private readonly isWarning: boolean,
  ) {}

  /** Typed keys wait for a program that seems ready. One that prints while it polls never does. */
  tryPressing(): string | undefined {
    const steps = this.scenario.steps.map(({ type, ...step }) =>
      type === undefined ? step : { ...step, press: type },
    );
    return this.clues.hasQueuedKeys && this.passes([], steps)
      ? 'it passes with press in place of type. Typed keys wait until the firmware has stopped printing'
      : undefined;
  }

  tryUndoingSlips(): string | undefined {
    const guesses = guessesFor(this.scenario.open().symbols, this.clues.executed);
    for (const isLikely of [true, false]) {
      const proved = guesses.filter((guess) => Boolean(guess.isLikely) === isLikely && this.proves(guess));
      if (proved.length > 0) return describeProved(proved);
    }
    return undefined;
  }

  private proves({ changes }: Guess): boolean {
    if (this.work > MOST_WORK || !this.passes(changes, this.stepsToFailure(), !this.isWarning)) return false;
    if (!this.passes(changes, this.scenario.steps)) return false;
    // Added code moves what follows it, in place and in time. That alone can hide a fault.
    const placebo = changes.map(({ statement, to }) => ({
      statement,
      to: to.map((text) => (text === statement.text ? text : 'NOP')),
    }));
    const onlyAdds = changes.every(({ statement, to }) => to.filter((text) => text === statement.text).length === 1);
    return !onlyAdds || !this.passes(placebo, this.scenario.steps);
  }

  private stepsToFailure(): ReadyStep[] {
    const { step, startedAt, console } = this.clues;
    const patience = (console === 'teletype' ? TELETYPE_PATIENCE : PATIENCE) + 2 * startedAt;
    return this.scenario.steps
      .slice(0, step + 1)
      .map((one) =>
        (one.within ?? one.after) === undefined ? { ...one, within: Math.min(patience, latestFor(one)) } : one,
      );
  }

  private passes(changes: readonly Change[], steps: ReadyStep[], isUnchecked = false): boolean {
    const { scenario, settings } = this;
    const open = (): ReturnType<Scenario['open']> =>
      scenario.open((file, source) => withChanges(file, source, changes));
    try {
      const target = new TwinTarget({ ...scenario, open, steps }, { ...settings, isUnchecked });
      const { failure } = target.perform();
      this.work += target.work;
      return failure === undefined;
    } catch (error) {
      // The changed source does not assemble, or no longer fits.
      if (!(error instanceof InputError)) throw error;
      this.work += MOST_WORK / MOST_TRIES;
      return false;
    }
  }
}

/** If several changes pass, the scenario cannot tell which is right, and only what they agree on is said. */
function describeProved(all: readonly Guess[]): string | undefined {
  const isPartOf = (part: Guess, whole: Guess): boolean =>
    part !== whole && part.changes.every((change) => whole.changes.includes(change));
  const proved = all.filter((guess) => !all.some((other) => isPartOf(other, guess)));
  const [first] = proved;
  const texts = proved.map(({ changes, summary }) => summary ?? listOf(changes.map(describeChange), 'and'));
  const statementOf = ({ changes }: Guess): unknown => changes[0].statement;
  const sameWhy = proved.every(({ why }) => why === first.why);
  const samePlace = proved.every((guess) => statementOf(guess) === statementOf(first));
  if (proved.length > MOST_ALTERNATIVES || (!sameWhy && !samePlace)) return undefined;
  return `it passes with ${texts.join(', or with ')}${sameWhy ? `. ${first.why}` : ''}`;
}
