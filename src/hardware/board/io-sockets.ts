// The ten sockets for drivers and terminators, and the parts that fit them.
import type { ConnectorName } from '../devices/pin-names.js';

/**
 * The 8255 lines that pass through each socket. Table 4-23 gives each port's two sockets and table 3-4 the halves of
 * port 6. The other halves follow from the order of the connector pins.
 */
export const IO_SOCKETS = {
  A3: { connector: 'J1', lines: 0xa3 << 16, carries: 'port 3 bits 0, 1, 5, 7' },
  A4: { connector: 'J1', lines: 0x5c << 16, carries: 'port 3 bits 2, 3, 4, 6' },
  A5: { connector: 'J1', lines: 0xf0 << 8, carries: 'port 2 bits 4-7' },
  A6: { connector: 'J1', lines: 0x0f << 8, carries: 'port 2 bits 0-3' },
  A7: { connector: 'J2', lines: 0x0f, carries: 'port 4 bits 0-3' },
  A8: { connector: 'J2', lines: 0xf0, carries: 'port 4 bits 4-7' },
  A9: { connector: 'J2', lines: 0xf0 << 16, carries: 'port 6 bits 4-7' },
  A10: { connector: 'J2', lines: 0x0f << 16, carries: 'port 6 bits 0-3' },
  A11: { connector: 'J2', lines: 0xf0 << 8, carries: 'port 5 bits 4-7' },
  A21: { connector: 'J2', lines: 0x0f << 8, carries: 'port 5 bits 0-3' },
} as const satisfies Record<string, { connector: ConnectorName; lines: number; carries: string }>;

export type IoSocket = keyof typeof IO_SOCKETS;
export const IO_SOCKET_NAMES = Object.keys(IO_SOCKETS) as readonly IoSocket[];

export type IoPartFacts =
  | { kind: 'driver'; inverting: boolean; openCollector: boolean; sinkMa: number }
  | { kind: 'terminator'; network: string };

const driver = (inverting: boolean, openCollector: boolean, sinkMa: number): IoPartFacts => ({
  kind: 'driver',
  inverting,
  openCollector,
  sinkMa,
});

export const IO_PART_NAMES = [
  '7400',
  '7403',
  '7408',
  '7409',
  '7426',
  '7432',
  '7437',
  '7438',
  'SBC-901',
  'SBC-902',
] as const;
export type IoPart = (typeof IO_PART_NAMES)[number];

/** Section 5.1. */
export const IO_PARTS: Readonly<Record<IoPart, IoPartFacts>> = {
  7400: driver(true, false, 16),
  7403: driver(true, true, 16),
  7408: driver(false, false, 16),
  7409: driver(false, true, 16),
  7426: driver(true, true, 16),
  7432: driver(false, false, 16),
  7437: driver(true, false, 48),
  7438: driver(true, true, 48),
  'SBC-901': { kind: 'terminator', network: '220/330 ohm divider' },
  'SBC-902': { kind: 'terminator', network: '1 kohm pull-up' },
};

export type FittedSockets = Partial<Record<IoSocket, IoPart>>;

export function socketsOf(connector: ConnectorName): IoSocket[] {
  return IO_SOCKET_NAMES.filter((socket) => IO_SOCKETS[socket].connector === connector);
}

export function describeIoPart(part: IoPart): string {
  const facts = IO_PARTS[part];
  if (facts.kind === 'terminator') return `terminator, ${facts.network}`;
  return `driver, ${facts.inverting ? '' : 'non-'}inverting${facts.openCollector ? ', open collector' : ''}, sinks ${facts.sinkMa} mA`;
}
