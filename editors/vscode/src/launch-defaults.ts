// Fills in a launch entry, or makes one when F5 is pressed with none.

import { basename } from 'node:path';
import { type DebugConfiguration, type WorkspaceFolder, window } from 'vscode';
import type { LaunchArguments } from '../../../src/cli/dap/launch.js';

export const DEBUG_TYPE = 'sbc80';

/** Gives undefined, which ends the launch, if there is nothing to run. */
export function completeLaunch(
  folder: WorkspaceFolder | undefined,
  given: DebugConfiguration,
): DebugConfiguration | undefined {
  const entry = given.type ? given : entryForOpenFile(folder);
  const defaults: LaunchArguments = { speed: 'real', boardEvents: true, cwd: folder?.uri.fsPath };
  // The debug console would hide the board's terminal.
  return entry && { ...defaults, internalConsoleOptions: 'neverOpen', ...given, ...entry };
}

function entryForOpenFile(folder: WorkspaceFolder | undefined): DebugConfiguration | undefined {
  const uri = window.activeTextEditor?.document.uri ?? folder?.uri;
  if (uri?.scheme === 'file')
    return { type: DEBUG_TYPE, request: 'launch', name: basename(uri.fsPath), project: uri.fsPath };
  window.showErrorMessage('Open a source, a machine file or a scenario that has been saved, and press F5 again.');
  return undefined;
}
