// Tells the Test Explorer how a scenario ended.

import { type TestItem, TestMessage, type TestRun } from 'vscode';
import { plain } from '../../../src/cli/terminal/messages.js';
import { InputError, type Place } from '../../../src/core/errors.js';
import { describeFileWarning } from '../../../src/core/file-warnings.js';
import { formatTime } from '../../../src/core/time.js';
import { formatWarning } from '../../../src/hardware/board/warnings/warnings.js';
import type { ScenarioResult } from '../../../src/tools/scenario/scenario-result.js';
import { describeFailure } from '../../../src/tools/scenario/test-report.js';
import { locationOf } from './places.js';
import type { Outcome } from './scenario-outcome.js';

/** A message with no line of its own goes at the top of the scenario. */
function messageAt(place: Place, text: string, item: TestItem): TestMessage {
  const message = new TestMessage(text);
  message.location = locationOf(place) ?? locationOf({ file: item.uri?.fsPath, line: 1 });
  return message;
}

function describeResult({ name, time, failure, note, warnings, fileWarnings = [] }: ScenarioResult): string {
  return [
    `${failure ? 'FAIL ' : 'ok   '} ${name}  (${formatTime(time)})`,
    ...(failure ? [describeFailure(failure)] : []),
    ...(note ? [`  note: ${note}`] : []),
    ...fileWarnings.map((warning) => `warning: ${describeFileWarning(warning)}`),
    ...warnings.map((warning) => `warning: ${formatWarning(warning)}`),
  ].join('\n');
}

export function reportOutcome(run: TestRun, item: TestItem, outcome: Outcome): void {
  // The output goes to a terminal.
  const write = (text: string): void => run.appendOutput(`${plain(text)}\n`.replaceAll('\n', '\r\n'), undefined, item);
  if ('stopped' in outcome) {
    run.skipped(item);
  } else if ('error' in outcome) {
    const { message, place } = outcome.error;
    const whole = new InputError(message, place).message;
    write(`ERROR ${whole}`);
    run.errored(item, messageAt(place, locationOf(place) ? message : whole, item));
  } else {
    const { failure } = outcome.result;
    write(describeResult(outcome.result));
    // The message stands at its place, so it need not begin with that.
    const text =
      failure &&
      describeFailure({ ...failure, place: {} })
        .replace(/^ {2}/gm, '')
        .trim();
    if (text) run.failed(item, messageAt(failure.place, text, item));
    else run.passed(item);
  }
}
