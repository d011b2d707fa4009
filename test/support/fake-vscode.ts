// Stands for the module `vscode` in the quick tests. It has only what the extension uses, and keeps what it is given.

import { beforeEach, vi } from 'vitest';

export class EventEmitter {
  listeners = new Set<(value) => void>();
  event = (listener) => {
    this.listeners.add(listener);
    return { dispose: () => this.listeners.delete(listener) };
  };
  fire(value = undefined) {
    for (const listener of this.listeners) listener(value);
  }
}

export class Uri {
  scheme = 'file';
  constructor(readonly fsPath) {}
  static file = (path) => new Uri(path);
  static joinPath = ({ fsPath }, name) => new Uri(`${fsPath}/${name}`);
  toString() {
    return `file://${this.fsPath}`;
  }
}

export class Range {
  constructor(
    readonly line,
    readonly column,
    readonly endLine,
    readonly endColumn,
  ) {}
}
export class Location {
  constructor(
    readonly uri,
    readonly range,
  ) {}
}
export class Diagnostic {
  constructor(
    readonly range,
    readonly message,
    readonly severity,
  ) {}
}
export class TestMessage {
  constructor(readonly message) {}
}
export class ThemeIcon {}
export const DiagnosticSeverity = { Error: 0, Warning: 1 };
export const TestRunProfileKind = { Run: 1, Debug: 2 };

export const [commands, debug, languages, tests, window, workspace] = [{}, {}, {}, {}, {}, {}];

export function cancellation() {
  const cancelled = new EventEmitter();
  const token = { isCancellationRequested: false, onCancellationRequested: cancelled.event };
  const cancel = () => {
    token.isCancellationRequested = true;
    cancelled.fire();
  };
  return { token, cancel };
}

class TestItems extends Map {
  add(item) {
    this.set(item.id, item);
  }
  replace(items) {
    this.clear();
    for (const item of items) this.add(item);
  }
}

/** Gives each test a fresh editor, whose workspace is /w. The result has what the extension has made or registered. */
export function useFakeVsCode() {
  const editor = {};
  const keep = (name) => (_, value) => {
    editor[name] = value;
  };
  beforeEach(() => {
    const [edited, created, deleted, foldersChanged] = [1, 2, 3, 4].map(() => new EventEmitter());
    const diagnostics = new Map();
    const run = Object.fromEntries(
      'enqueued started passed failed errored skipped appendOutput end'.split(' ').map((name) => [name, vi.fn()]),
    );
    const controller = {
      items: new TestItems(),
      profiles: {},
      createTestItem: (id, label, uri) => ({ id, label, uri }),
      createTestRun: () => run,
      createRunProfile(_label, kind, handler) {
        controller.profiles[kind] = handler;
      },
      dispose: vi.fn(),
    };
    Object.assign(editor, {
      edited,
      created,
      deleted,
      foldersChanged,
      diagnostics,
      run,
      controller,
      terminals: [],
      files: [],
    });
    Object.assign(commands, { executeCommand: vi.fn() });
    Object.assign(tests, { createTestController: () => controller });
    Object.assign(debug, {
      registerDebugConfigurationProvider: keep('provider'),
      registerDebugAdapterTrackerFactory: keep('trackers'),
      startDebugging: vi.fn(),
      stopDebugging: vi.fn(),
    });
    Object.assign(languages, {
      createDiagnosticCollection: () => ({
        get: (uri) => diagnostics.get(uri.fsPath),
        set: (uri, list) => diagnostics.set(uri.fsPath, list),
        delete: (uri) => diagnostics.delete(uri.fsPath),
        clear: () => diagnostics.clear(),
      }),
    });
    Object.assign(window, {
      activeTextEditor: undefined,
      registerWebviewViewProvider: keep('devices'),
      showErrorMessage: vi.fn(),
      showTextDocument: vi.fn(),
      setStatusBarMessage: vi.fn(),
      createTerminal({ pty }) {
        const terminal = { pty, text: '', show: vi.fn(), dispose: vi.fn() };
        pty.onDidWrite((text) => {
          terminal.text += text;
        });
        editor.terminals.push(terminal);
        return terminal;
      },
    });
    Object.assign(workspace, {
      asRelativePath: ({ fsPath }) => fsPath.replace('/w/', ''),
      getWorkspaceFolder: () => ({ uri: Uri.file('/w') }),
      findFiles: async () => editor.files.map((name) => Uri.file(`/w/${name}`)),
      createFileSystemWatcher: () => ({ onDidCreate: created.event, onDidDelete: deleted.event, dispose() {} }),
      onDidChangeTextDocument: edited.event,
      onDidChangeWorkspaceFolders: foldersChanged.event,
    });
  });
  return editor;
}

/** Starts a debug session, and gives the adapter's side of it. */
export function startSession(trackers, configuration = {}) {
  const session = { configuration, customRequest: vi.fn() };
  const tracker = trackers.createDebugAdapterTracker(session);
  return {
    session,
    tracker,
    send: (event, body = undefined) => tracker.onDidSendMessage({ type: 'event', event, body }),
  };
}
