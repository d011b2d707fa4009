// `sbc80 test`.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { formatWarning } from '../../board/warnings/warnings.js';
import { InputError } from '../../core/errors.js';
import { quote } from '../../core/text-format.js';
import { formatTime } from '../../core/time.js';
import { kindByName } from '../../formats/file-kind.js';
import type { ScenarioOptions } from '../../scenario/scenario-file.js';
import { readScenario } from '../../scenario/scenario-file.js';
import type { ScenarioRunOptions } from '../../scenario/scenario-runner.js';
import { runVariations } from '../../scenario/scenario-runner.js';
import { describeFailure, junitReport, type TestOutcome } from '../../scenario/test-report.js';
import { Coverage } from '../../trace/coverage.js';
import { attempt, statOf } from '../files/file-system.js';
import { loadPlugins } from '../files/plugins.js';
import type { SourceFlags } from '../files/reading.js';
import { readFile, readFromDisk, sourceOptions } from '../files/reading.js';
import { checkWritable, keepDistinct, writeOutputs } from '../files/writing.js';
import { report, say, sayOnce } from '../terminal/messages.js';

export interface TestFlags extends SourceFlags {
  junit?: string;
  coverage?: string;
  shard?: string;
  strict?: boolean;
  vary?: string;
  variation?: string;
  plugin?: string[];
}

const MOST_WARNINGS = 10;

function scenariosIn(folder: string): string[] {
  return attempt('read it', folder, () => readdirSync(folder, { withFileTypes: true })).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory())
      return entry.name === 'node_modules' || entry.name.startsWith('.') ? [] : scenariosIn(path);
    return kindByName(entry.name) === 'scenario' ? [path] : [];
  });
}

/** Sorted, so that every CI machine deals the same suite out in the same way. */
function findScenarios(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    const found = statOf(path)?.isDirectory() ? scenariosIn(path) : [join(path)];
    if (found.length === 0)
      throw new InputError('there is no scenario.yaml or NAME.test.yaml in this folder', { file: path });
    return found;
  });
  return [...new Set(files)].sort();
}

function shareOf(files: string[], shard: string): string[] {
  const [, index, total] = (/^(\d+)\/(\d+)$/.exec(shard) ?? []).map(Number);
  if (!(index >= 1 && index <= total))
    throw new InputError(`--shard takes I/N with I from 1 to N, such as 2/4, not ${quote(shard)}`);
  return files.filter((_, n) => n % total === index - 1);
}

/** The variations to run, in order. */
function variationsOf({ vary, variation }: TestFlags): number[] {
  if (vary !== undefined && variation !== undefined) throw new InputError('give --vary or --variation, not both');
  const text = vary ?? variation ?? '0';
  if (!/^\d{1,6}$/.test(text))
    throw new InputError(
      `--${vary === undefined ? 'variation' : 'vary'} takes a whole number below a million, not ${quote(text)}`,
    );
  return vary === undefined ? [Number(text)] : Array.from({ length: Number(text) + 1 }, (_, n) => n);
}

function runOne(
  file: string,
  variations: readonly number[],
  options: ScenarioRunOptions,
  sources: Omit<ScenarioOptions, 'read'>,
): TestOutcome {
  try {
    const scenario = readScenario(readFile(file), { ...sources, file, read: readFromDisk, warn: sayOnce });
    return { ...runVariations(scenario, variations, options), file };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name: file, file, time: 0, warnings: [], error: error.message };
  }
}

export async function test(paths: string[], flags: TestFlags): Promise<void> {
  keepDistinct([flags.junit, flags.coverage]);
  const files = shareOf(findScenarios(paths), flags.shard ?? '1/1');
  for (const output of [flags.junit, flags.coverage]) if (output !== undefined && output !== '-') checkWritable(output);
  const variations = variationsOf(flags);
  const sources = { ...sourceOptions(flags), plugins: await loadPlugins(flags.plugin) };
  const coverage = flags.coverage === undefined ? undefined : new Coverage();
  const outcomes = files.map((file) => {
    const outcome = runOne(file, variations, { strict: flags.strict, coverage }, sources);
    const { name, time, failure, error, warnings } = outcome;
    if (error) report(`ERROR ${name}`);
    else report(`${failure ? 'FAIL ' : 'ok   '} ${name}  (${formatTime(time)})`);
    if (failure) report(describeFailure(failure));
    if (outcome.note) say(`note: ${outcome.note}`);
    if (error) say(`sbc80: ${error}`);
    for (const text of warnings.slice(0, MOST_WARNINGS).map(formatWarning))
      if (text !== failure?.came) say(`warning: ${text}`);
    return outcome;
  });
  const failed = outcomes.filter(({ failure, error }) => failure || error).length;
  report(`${outcomes.length - failed} passed, ${failed} failed`);
  if (flags.junit !== undefined) writeOutputs([[flags.junit, junitReport(outcomes)]]);
  if (flags.coverage !== undefined && coverage) writeOutputs([[flags.coverage, coverage.lcov()]]);
  if (outcomes.some(({ error }) => error)) process.exitCode = 2;
  else if (failed > 0) process.exitCode = 1;
}
