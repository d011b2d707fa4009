// The entry point of the devices' panel, which runs in a webview.

import type { PanelMessage } from './messages.js';
import { startPanel } from './panel.js';

declare function acquireVsCodeApi(): { postMessage(message: PanelMessage): void };

const extension = acquireVsCodeApi();
startPanel((message) => extension.postMessage(message));
