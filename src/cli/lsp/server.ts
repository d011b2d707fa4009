// The language server: the library's answers, in the words of the Language Server Protocol.

import * as lsp from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { InputError } from '../../core/errors.js';
import { explainFileWarning } from '../../core/file-warnings.js';
import type { Diagnostic } from '../../toolchain/asm/diagnostics.js';
import type { Completion } from '../../toolchain/language/completion.js';
import type { OutlineEntry } from '../../toolchain/language/language-service.js';
import { LanguageService } from '../../toolchain/language/language-service.js';
import type { SourcePosition, SourceRange } from '../../toolchain/language/names.js';
import { EditorFiles, fileOf } from './editor-files.js';

/** In milliseconds: diagnostics wait for a pause in typing. */
const PAUSE = 100;

/** An included file may have any name. */
const WATCHED_FILES = '**/*';

function capabilitiesFor({ textDocument, workspace }: lsp.ClientCapabilities): lsp.ServerCapabilities {
  return {
    textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    completionProvider: {},
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    workspace: workspace?.workspaceFolders
      ? { workspaceFolders: { supported: true, changeNotifications: true } }
      : undefined,
  };
}

const COMPLETION_KINDS: Record<Completion['kind'], lsp.CompletionItemKind> = {
  instruction: lsp.CompletionItemKind.Keyword,
  directive: lsp.CompletionItemKind.Keyword,
  macro: lsp.CompletionItemKind.Method,
  register: lsp.CompletionItemKind.Variable,
  label: lsp.CompletionItemKind.Function,
  constant: lsp.CompletionItemKind.Constant,
};

const SYMBOL_KINDS: Record<OutlineEntry['kind'], lsp.SymbolKind> = {
  code: lsp.SymbolKind.Function,
  data: lsp.SymbolKind.Variable,
  constant: lsp.SymbolKind.Constant,
  macro: lsp.SymbolKind.Method,
};

function positionOf({ textDocument, position }: lsp.TextDocumentPositionParams): SourcePosition {
  return { file: fileOf(textDocument.uri), line: position.line + 1, column: position.character + 1 };
}

function rangeOf({ line, column, length }: Omit<SourceRange, 'file'>): lsp.Range {
  return lsp.Range.create(line - 1, column - 1, line - 1, column - 1 + length);
}

function diagnosticOf(diagnostic: Diagnostic): lsp.Diagnostic {
  const { severity, kind, line, column, text } = diagnostic;
  const length = /^([\w?@$.]+|.?)/.exec(text.slice(column - 1))?.[0].length ?? 0;
  const level = severity === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning;
  return {
    range: rangeOf({ line, column, length }),
    severity: level,
    source: 'sbc80',
    code: kind,
    message: explainFileWarning(diagnostic),
  };
}

/** A file that cannot be read as source has its diagnostic, and no other answers. */
function unlessUnreadable<T>(answer: () => T | undefined): T | null {
  try {
    return answer() ?? null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export class LanguageServer {
  private readonly documents = new lsp.TextDocuments(TextDocument);
  private readonly files = new EditorFiles(this.documents);
  private readonly service = new LanguageService(this.files);
  private client: lsp.ClientCapabilities = {};
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly connection: lsp.Connection) {}

  listen(): void {
    const { connection, documents, service } = this;
    connection.onInitialize(({ workspaceFolders, rootUri, capabilities = {} }) => {
      this.client = capabilities;
      const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
      this.files.roots = uris.map(fileOf);
      return { capabilities: capabilitiesFor(capabilities), serverInfo: { name: 'sbc80' } };
    });
    connection.onInitialized(() => this.watchWorkspace());
    connection.onShutdown(() => clearTimeout(this.timer));
    documents.onDidChangeContent(() => this.changed());
    documents.onDidSave(() => this.changed());
    connection.onDidChangeWatchedFiles(() => this.changed());
    documents.onDidClose(({ document }) => {
      connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
      this.changed();
    });
    connection.onHover((request) => unlessUnreadable(() => this.hover(request)));
    connection.onCompletion((request) => unlessUnreadable(() => this.completions(request)));
    connection.onDefinition((request) =>
      unlessUnreadable(() => {
        const found = service.definition(positionOf(request));
        return found && this.locationOf(found);
      }),
    );
    connection.onReferences((request) => unlessUnreadable(() => this.references(request)));
    connection.onPrepareRename((request) =>
      unlessUnreadable(() => {
        const found = service.renamable(positionOf(request));
        return found && rangeOf(found);
      }),
    );
    connection.onRenameRequest((request) => this.rename(request));
    connection.onDocumentSymbol(({ textDocument }) => unlessUnreadable(() => this.outline(textDocument.uri)));
    documents.listen(connection);
    connection.listen();
  }

  /** A client tells of changes on the disk only if it is asked to. */
  private watchWorkspace(): void {
    const { connection, client, files } = this;
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.client
        .register(lsp.DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED_FILES }] })
        .catch(() => connection.console.warn('The editor does not report changes to files that are not open.'));
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = removed.map(({ uri }) => fileOf(uri));
      files.roots = [...files.roots.filter((root) => !gone.includes(root)), ...added.map(({ uri }) => fileOf(uri))];
    });
  }

  /** Any file may be included by any other, so all that are open are checked again. */
  private changed(): void {
    this.files.forget();
    this.service.forget();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const { uri, version } of this.documents.all())
        this.connection.sendDiagnostics({ uri, version, diagnostics: this.diagnostics(uri) });
    }, PAUSE);
  }

  private diagnostics(uri: string): lsp.Diagnostic[] {
    try {
      return this.service.diagnostics(fileOf(uri)).map(diagnosticOf);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [diagnosticOf({ severity: 'error', message: error.reason, line: 1, column: 1, text: '' })];
    }
  }

  private hover(request: lsp.HoverParams): lsp.Hover | undefined {
    const hover = this.service.hover(positionOf(request));
    return (
      hover && {
        range: rangeOf(hover.range),
        contents: { kind: 'plaintext', value: [hover.title, ...hover.paragraphs].join('\n\n') },
      }
    );
  }

  /** A client that lists no kinds knows only those of the protocol's first version, which has no Constant. */
  private completions(request: lsp.CompletionParams): lsp.CompletionItem[] {
    const hasNewKinds = this.client.textDocument?.completion?.completionItemKind?.valueSet !== undefined;
    const kinds = hasNewKinds ? COMPLETION_KINDS : { ...COMPLETION_KINDS, constant: lsp.CompletionItemKind.Value };
    return this.service
      .completions(positionOf(request))
      .map(({ text, kind, detail }) => ({ label: text, kind: kinds[kind], detail }));
  }

  private outline(uri: string): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
    const symbols = this.service
      .outline(fileOf(uri))
      .map((entry) => ({ name: entry.name, kind: SYMBOL_KINDS[entry.kind], range: rangeOf(entry) }));
    return this.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
      ? symbols.map((symbol) => ({ ...symbol, selectionRange: symbol.range }))
      : symbols.map(({ range, ...symbol }) => ({ ...symbol, location: { uri, range } }));
  }

  private references(request: lsp.ReferenceParams): lsp.Location[] {
    const position = positionOf(request);
    const omitted = request.context?.includeDeclaration === false ? this.service.definition(position) : undefined;
    const isOmitted = ({ file, line, column }: SourceRange): boolean =>
      file === omitted?.file && line === omitted.line && column === omitted.column;
    return this.service.references(position).flatMap((range) => (isOmitted(range) ? [] : [this.locationOf(range)]));
  }

  private rename(request: lsp.RenameParams): lsp.WorkspaceEdit | lsp.ResponseError {
    this.files.forget();
    try {
      const changes: Record<string, lsp.TextEdit[]> = {};
      for (const { uri, range } of this.service
        .rename(positionOf(request), request.newName)
        .map((one) => this.locationOf(one))) {
        changes[uri] ??= [];
        changes[uri].push({ range, newText: request.newName });
      }
      return { changes };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, error.message);
    }
  }

  private locationOf(range: SourceRange): lsp.Location {
    return { uri: this.files.uriOf(range.file), range: rangeOf(range) };
  }
}
