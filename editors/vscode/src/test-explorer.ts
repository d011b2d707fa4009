// Lists the workspace's scenarios in the Test Explorer, and runs or debugs them.

import {
  type CancellationToken,
  type Disposable,
  Range,
  type TestItem,
  TestRunProfileKind,
  type TestRunRequest,
  tests,
  type Uri,
  workspace,
} from 'vscode';
import { kindByName } from '../../../src/formats/file-kind.js';
import { debugScenario } from './debug-scenario.js';
import { reportOutcome } from './report-outcome.js';
import type { Job, Outcome } from './scenario-outcome.js';
import type { Sessions } from './sessions.js';

const YAML_FILES = '**/*.{yaml,yml,YAML,YML}';
/** In one run, as for `sbc80 test`. One slip often fails many scenarios. */
const MOST_HINTS = 3;

type JobRunner = (job: Job, token: CancellationToken) => Promise<Outcome>;
type Runner = (uri: Uri, token: CancellationToken, report: (outcome: Outcome) => void) => Promise<void>;

/** As for `sbc80 test`, hidden folders and packages are left out. */
function isScenario(uri: Uri): boolean {
  const folders = workspace.asRelativePath(uri, false).split(/[/\\]/).slice(0, -1);
  return (
    kindByName(uri.fsPath) === 'scenario' && !folders.some((name) => name.startsWith('.') || name === 'node_modules')
  );
}

function withFewHints(runJob: JobRunner): Runner {
  let searches = 0;
  return async (uri, token, report) => {
    const outcome = await runJob({ file: uri.fsPath, wantsHint: searches < MOST_HINTS }, token);
    if ('result' in outcome && outcome.result.failure?.clues) searches++;
    report(outcome);
  };
}

export class TestExplorer implements Disposable {
  private readonly controller = tests.createTestController('sbc80', 'sbc80 scenarios');
  private readonly owned: Disposable[];

  constructor(runJob: JobRunner, sessions: Sessions) {
    const { controller } = this;
    const debug: Runner = (uri, token, report) => debugScenario(uri, sessions, token, report);
    controller.createRunProfile(
      'Run',
      TestRunProfileKind.Run,
      (request, token) => this.run(request, token, withFewHints(runJob)),
      true,
    );
    controller.createRunProfile(
      'Debug',
      TestRunProfileKind.Debug,
      (request, token) => this.run(request, token, debug),
      true,
    );
    controller.refreshHandler = (): Promise<void> => this.discover();

    const watcher = workspace.createFileSystemWatcher(YAML_FILES);
    // A folder that is deleted or renamed gives one event, and none for its files.
    const folders = workspace.createFileSystemWatcher('**', true, true, false);
    this.owned = [
      controller,
      watcher,
      folders,
      watcher.onDidCreate((uri) => isScenario(uri) && controller.items.add(this.itemOf(uri))),
      folders.onDidDelete((uri) => this.rediscoverIfListed(uri)),
      workspace.onDidChangeWorkspaceFolders(() => this.discover()),
    ];
    this.discover();
  }

  dispose(): void {
    for (const one of this.owned) one.dispose();
  }

  private async discover(): Promise<void> {
    const files = await workspace.findFiles(YAML_FILES, '**/node_modules/**');
    this.controller.items.replace(files.filter(isScenario).map((uri) => this.itemOf(uri)));
  }

  private rediscoverIfListed(deleted: Uri): void {
    const prefix = `${deleted}/`;
    if ([...this.controller.items].some(([id]) => `${id}/`.startsWith(prefix))) this.discover();
  }

  private itemOf(uri: Uri): TestItem {
    const { controller } = this;
    const item =
      controller.items.get(String(uri)) ?? controller.createTestItem(String(uri), workspace.asRelativePath(uri), uri);
    item.range = new Range(0, 0, 0, 0);
    return item;
  }

  private async run(request: TestRunRequest, token: CancellationToken, runner: Runner): Promise<void> {
    const all = request.include ?? [...this.controller.items].map(([, item]) => item);
    const items = all.filter((item) => !request.exclude?.includes(item)).sort((a, b) => a.label.localeCompare(b.label));
    const run = this.controller.createTestRun(request);
    for (const item of items) run.enqueued(item);
    try {
      for (const item of items) {
        if (token.isCancellationRequested || !item.uri) {
          run.skipped(item);
          continue;
        }
        run.started(item);
        await runner(item.uri, token, (outcome) => reportOutcome(run, item, outcome));
      }
    } finally {
      run.end();
    }
  }
}
