// Gives each debug session its terminal, its devices and its problems.

import { type Disposable, debug, type Uri, window } from 'vscode';
import { BoardTerminals } from './board-terminal.js';
import { DEVICES_VIEW, DevicesView } from './devices-view.js';
import { completeLaunch, DEBUG_TYPE } from './launch-defaults.js';
import { Problems } from './problems.js';
import { Sessions } from './sessions.js';

/** `panelFolder` has the script and the style sheet of the devices' panel. */
export function registerDebugging(subscriptions: Disposable[], panelFolder: Uri): Sessions {
  const sessions = new Sessions();
  const terminals = new BoardTerminals();
  const devices = new DevicesView(panelFolder);
  const problems = new Problems();
  sessions.started.listen((session) => {
    for (const view of [terminals, devices, problems]) view.follow(session);
  });
  subscriptions.push(
    problems,
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, { resolveDebugConfiguration: completeLaunch }),
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, sessions),
    window.registerWebviewViewProvider(DEVICES_VIEW, devices),
  );
  return sessions;
}
