// Recognises the code that jumps through a table of addresses.

import type { ImageBytes } from './image-bytes.js';
import type { Decoded } from './instruction-text.js';

/** From the load of the table's address to the PCHL. */
const MOST_INSTRUCTIONS = 20;

/** Whether this LXI starts a run that adds an index, reads two bytes and ends in PCHL. It may end in another routine. */
export function loadsDispatchTable(load: Decoded, bytes: ImageBytes): boolean {
  const [pair] = load.opcode.fixed;
  if (load.opcode.mnemonic !== 'LXI' || pair === 'SP') return false;
  let isIndexed = false;
  let bytesRead = 0;
  let address = load.address + load.opcode.length;
  for (let n = 0; n < MOST_INSTRUCTIONS && bytes.has(address); n++) {
    const { opcode, data } = bytes.decode(address);
    const { mnemonic, fixed, flow, conditional, length } = opcode;
    if (mnemonic === 'PCHL') return isIndexed && bytesRead === 2;
    // The address has been replaced, or the table has keys between its addresses.
    const isReplaced = mnemonic === 'LXI' && fixed[0] === pair && !isIndexed;
    if (isReplaced || (mnemonic === 'CMP' && fixed[0] === 'M')) return false;
    if (mnemonic === 'DAD' || (mnemonic === 'ADD' && fixed[0] === 'L')) isIndexed = true;
    if (mnemonic === 'MOV' && fixed[1] === 'M' && isIndexed) bytesRead++;
    if (flow === 'next' || conditional) address += length;
    else if (length === 3) address = data;
    else return false;
  }
  return false;
}
