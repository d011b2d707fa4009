// What the extension and the devices' panel say to each other.

import type { BoardRequests } from '../../../../src/cli/dap/board-protocol.js';
import type { DeviceStatus } from '../../../../src/machine/machine.js';

/** The extension sends all of this at each change. */
export interface PanelState {
  devices: DeviceStatus[];
  /** The end of what a printer has printed. */
  printed: string;
  /** After the session, the devices stay as they were left. */
  hasEnded: boolean;
}

export type PanelMessage = { kind: 'ready' } | ({ kind: 'set' } & BoardRequests['sbc80/setDevice']);
