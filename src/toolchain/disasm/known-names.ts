// The names of the board's ports and the monitor's entry points.

/** Tables 3-0 and 3-3. */
export const PORT_NAMES: ReadonlyMap<number, string> = new Map([
  [0xe4, 'PORT1'],
  [0xe5, 'PORT2'],
  [0xe6, 'PORT3'],
  [0xe7, 'PPI1CTL'],
  [0xe8, 'PORT4'],
  [0xe9, 'PORT5'],
  [0xea, 'PORT6'],
  [0xeb, 'PPI2CTL'],
  [0xec, 'USARTDATA'],
  [0xed, 'USARTCTL'],
  [0xee, 'USARTDATA2'],
  [0xef, 'USARTCTL2'],
]);

/** What programs rely on in the monitor. */
export const MONITOR_NAMES: ReadonlyMap<number, string> = new Map([
  [0x03fa, 'CO'],
  [0x03fd, 'CI'],
  [0x0400, 'RI'],
  [0x0403, 'PO'],
  [0x3c3d, 'USRINT'],
]);
