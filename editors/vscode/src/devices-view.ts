// The Devices view. It shows the board of the latest session.

import { commands, Uri, type Webview, type WebviewView, type WebviewViewProvider } from 'vscode';
import type { BoardEvents } from '../../../src/cli/dap/board-protocol.js';
import type { PanelMessage, PanelState } from './panel/messages.js';
import type { BoardSession } from './sessions.js';
import { showError } from './show-error.js';

export const DEVICES_VIEW = 'sbc80.devices';
/** The manifest hides the view unless this is set. */
const HAS_DEVICES = 'sbc80.hasDevices';
const MOST_PRINTED = 1 << 14;

/** The page has no text of the user's or the board's. That comes in messages, and is drawn as text. */
function pageOf(webview: Webview, folder: Uri): string {
  const address = (name: string): Uri => webview.asWebviewUri(Uri.joinPath(folder, name));
  const policy = `default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Devices</title>
<link rel="stylesheet" href="${address('style.css')}">
<script defer src="${address('panel.js')}"></script>
</head>
<body></body>
</html>`;
}

export class DevicesView implements WebviewViewProvider {
  private webview: Webview | undefined;
  private session: BoardSession | undefined;
  private state: PanelState = { devices: [], printed: '', hasEnded: true };

  constructor(private readonly folder: Uri) {}

  resolveWebviewView(view: WebviewView): void {
    const { webview } = view;
    this.webview = webview;
    webview.options = { enableScripts: true, localResourceRoots: [this.folder] };
    webview.onDidReceiveMessage((message: PanelMessage) => this.obey(message));
    view.onDidDispose(() => {
      this.webview = undefined;
    });
    webview.html = pageOf(webview, this.folder);
  }

  follow(session: BoardSession): void {
    let isFirst = true;
    session.events.listen(({ event, body }) => {
      if (event !== 'sbc80/devices') return;
      if (isFirst) this.begin(session, body);
      isFirst = false;
      if (session !== this.session) return;
      const printed = (this.state.printed + body.printed.replaceAll('\r', '')).slice(-MOST_PRINTED);
      this.show({ ...this.state, devices: body.devices, printed });
    });
    session.ended.listen(() => {
      if (session === this.session) this.show({ ...this.state, hasEnded: true });
    });
  }

  private async begin(session: BoardSession, { devices }: BoardEvents['sbc80/devices']): Promise<void> {
    this.session = session;
    this.state = { devices, printed: '', hasEnded: false };
    await commands.executeCommand('setContext', HAS_DEVICES, devices.length > 0);
    if (devices.length > 0) await commands.executeCommand(`${DEVICES_VIEW}.focus`, { preserveFocus: true });
  }

  private show(state: PanelState): void {
    this.state = state;
    this.webview?.postMessage(state);
  }

  private async obey(message: PanelMessage): Promise<void> {
    if (message.kind === 'ready') return this.show(this.state);
    const refusal = await this.session?.ask('sbc80/setDevice', { name: message.name, value: message.value });
    if (refusal) showError(refusal);
  }
}
