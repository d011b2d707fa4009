// The VS Code extension. The manifest alone declares the highlighting and the debug adapter; this adds all the rest.

import { type ExtensionContext, Uri } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { registerDebugging } from './debugging.js';
import { runInWorker } from './run-in-worker.js';
import { TestExplorer } from './test-explorer.js';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const sessions = registerDebugging(context.subscriptions, Uri.joinPath(context.extensionUri, 'panel'));
  const worker = context.asAbsolutePath('scenario-worker.cjs');
  context.subscriptions.push(new TestExplorer((job, token) => runInWorker(worker, job, token), sessions));

  // As a module it runs in VS Code's own Node, so that none need be installed.
  const server = { module: context.asAbsolutePath('adapter.cjs'), args: ['lsp'], transport: TransportKind.stdio };
  client = new LanguageClient('sbc80', 'sbc80', server, {
    // An old version of a file, as in a diff, has no folder in which to find its includes.
    documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'i8080' })),
  });
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
