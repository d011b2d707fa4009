// Runs a scenario under the debugger, for the Test Explorer.

import { basename } from 'node:path';
import { type CancellationToken, debug, type Uri, workspace } from 'vscode';
import { DEBUG_TYPE } from './launch-defaults.js';
import type { Outcome } from './scenario-outcome.js';
import type { BoardSession, Sessions } from './sessions.js';

/** Reports the outcome as soon as it is known, since the session stays open at a failure. Resolves when the session ends. */
export async function debugScenario(
  uri: Uri,
  sessions: Sessions,
  token: CancellationToken,
  report: (outcome: Outcome) => void,
): Promise<void> {
  const program = uri.fsPath;
  let session: BoardSession | undefined;
  let hasReported = false;
  const reportOnce = (outcome: Outcome): void => {
    if (!hasReported) report(outcome);
    hasReported = true;
  };
  const stopListening = sessions.started.listen((started) => {
    if (session || started.debugSession.configuration.program !== program) return;
    session = started;
    started.events.listen(({ event, body }) => {
      if (event === 'sbc80/result') reportOnce({ result: body });
      if (event === 'sbc80/launchFailed') reportOnce({ error: body });
    });
  });
  const cancelling = token.onCancellationRequested(() => session && debug.stopDebugging(session.debugSession));
  const entry = { type: DEBUG_TYPE, request: 'launch', name: basename(program), program };
  const hasStarted = await debug.startDebugging(workspace.getWorkspaceFolder(uri), entry);
  stopListening();
  if (hasStarted && session && !session.hasEnded) await new Promise<void>((resolve) => session?.ended.listen(resolve));
  cancelling.dispose();
  reportOnce({ stopped: true });
}
