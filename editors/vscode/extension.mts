// The VS Code extension. It starts the language server; the manifest alone declares the debugger and the highlighting.

import { type ExtensionContext, workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  // As a module it runs in VS Code's own Node, so that none need be installed.
  const server = { module: context.asAbsolutePath('adapter.cjs'), args: ['lsp'], transport: TransportKind.stdio };
  client = new LanguageClient('sbc80', 'sbc80', server, {
    documentSelector: [{ language: 'i8080' }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher('**/*.{asm,ASM,inc,INC,lib,LIB,yaml}') },
  });
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
