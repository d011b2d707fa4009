// Shows at their lines the warnings of a run, and the error that stopped a launch.

import { Diagnostic, DiagnosticSeverity, type Disposable, type Location, languages, window, workspace } from 'vscode';
import type { Problem } from '../../../src/cli/dap/board-protocol.js';
import { describePlace } from '../../../src/core/errors.js';
import { isSourceName } from '../../../src/formats/file-kind.js';
import { locationOf } from './places.js';
import type { BoardSession } from './sessions.js';
import { showError } from './show-error.js';

export class Problems implements Disposable {
  private readonly collection = languages.createDiagnosticCollection('sbc80 run');
  /** An edit may move the line, or fix the fault. */
  private readonly edits = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0) this.collection.delete(document.uri);
  });

  follow(session: BoardSession): void {
    this.collection.clear();
    session.events.listen(({ event, body }) => {
      if (event === 'sbc80/warning') this.warn(body);
      if (event === 'sbc80/launchFailed') this.reveal(body);
    });
  }

  dispose(): void {
    this.collection.dispose();
    this.edits.dispose();
  }

  private warn({ message, place }: Problem): void {
    const location = locationOf(place);
    // The debug console has it too, but is out of sight behind the terminal.
    if (!location) {
      window.setStatusBarMessage('$(warning) sbc80 has a warning in the Debug Console', 10_000);
      return;
    }
    this.add(location, message, DiagnosticSeverity.Warning);
  }

  private add({ uri, range }: Location, message: string, severity: DiagnosticSeverity): void {
    const diagnostic = new Diagnostic(range, message, severity);
    diagnostic.source = 'sbc80';
    this.collection.set(uri, [...(this.collection.get(uri) ?? []), diagnostic]);
  }

  /** VS Code itself shows an error that has no line. */
  private reveal({ message, place }: Problem): void {
    const location = locationOf(place);
    if (!location) return;
    // The language server has marked an error in a source already.
    if (!isSourceName(location.uri.fsPath)) this.add(location, message, DiagnosticSeverity.Error);
    window.showTextDocument(location.uri, { selection: location.range });
    showError(`${describePlace({ file: workspace.asRelativePath(location.uri), line: place.line })}: ${message}`);
  }
}
