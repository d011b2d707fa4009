// `sbc80 lsp`.

import { createConnection } from 'vscode-languageserver/node';
import { LanguageServer } from '../lsp/server.js';

/** Serves one editor, on stdin and stdout. */
export function lsp(): void {
  new LanguageServer(createConnection(process.stdin, process.stdout)).listen();
}
