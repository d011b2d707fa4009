// Shows an error that may quote a user's file.

import { window } from 'vscode';

/** VS Code would turn `[TEXT](command:NAME)` into a link that runs a command. */
export function showError(text: string): void {
  window.showErrorMessage(text.replaceAll('](', '] ('));
}
