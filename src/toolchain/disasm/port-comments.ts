// Comments on IN and OUT, in this board's terms (manual tables 3-0 and 3-3).

import { count } from '../../core/text-format.js';
import { chipBaseOf, isBoardPort, isUsartControl, PPI_2, PPI_CONTROL } from '../../hardware/address-map.js';
import { Command, decodeMode, Status } from '../../hardware/chips/i8251-registers.js';
import { decodeBitOperation, decodePpiMode } from '../../hardware/chips/i8255.js';
import type { CodeMap } from './code-map.js';
import { isPortAccess } from './instruction-text.js';

const [OUT, MVI_A, XRA_A, ANI] = [0xd3, 0x3e, 0xaf, 0xe6];

function namesOfBits(bits: Readonly<Record<string, number>>, byte: number): string {
  return (
    Object.keys(bits)
      .filter((name) => byte & bits[name])
      .join(' ') || 'none'
  );
}

export function describeUsartMode(word: number): string {
  const { synchronous, factor, dataBits, parity, stopBits } = decodeMode(word);
  const character = `${dataBits} bits, ${parity === 'none' ? 'no' : parity} parity`;
  return synchronous ? `synchronous, ${character}` : `${character}, ${count(stopBits, 'stop bit')}, clock / ${factor}`;
}

/** `first` is the number of the 8255's first port: 1 or 4. */
export function describePpiWord(word: number, first: number): string {
  if (!(word & 0x80)) {
    const [bit, set] = decodeBitOperation(word);
    return `${set ? 'set' : 'reset'} bit ${Math.log2(bit)} of port ${first + 2}`;
  }
  const { modeA, modeB } = decodePpiMode(word);
  const way = (bit: number): string => (word & bit ? 'in' : 'out');
  const a = modeA === 2 ? 'both ways' : way(0x10) + (modeA ? ' strobed' : '');
  const c = way(0x08) === way(0x01) ? way(0x01) : `low ${way(0x01)}, high ${way(0x08)}`;
  return `port ${first} ${a}, port ${first + 1} ${way(0x02)}${modeB ? ' strobed' : ''}, port ${first + 2} ${c}`;
}

/** The comments, by address. The 8251's words are read in the order found, which from reset is the order of execution. */
export function portComments(map: CodeMap): Map<number, string> {
  const comments = new Map<number, string>();
  let expectsMode = true;
  let syncs = 0;
  const usartWord = (word: number): string => {
    if (syncs > 0) {
      syncs--;
      return 'a sync character';
    }
    const isMode = expectsMode;
    expectsMode = !isMode && (word & Command.IR) !== 0;
    if (isMode) syncs = decodeMode(word).syncCharacters;
    return isMode ? `8251 mode: ${describeUsartMode(word)}` : `8251 command: ${namesOfBits(Command, word)}`;
  };
  for (const { address, opcode, data: port } of map.instructions.values()) {
    if (!isPortAccess(opcode)) continue;
    const written = opcode.code === OUT ? constantInA(map, address) : undefined;
    const isStatus = isUsartControl(port);
    let comment: string | undefined;
    if (!isBoardPort(port)) comment = 'a port on a card';
    else if (written !== undefined && isStatus) comment = usartWord(written);
    else if (written !== undefined && port === chipBaseOf(port) + PPI_CONTROL)
      comment = describePpiWord(written, port < PPI_2 ? 1 : 4);
    else if (opcode.code !== OUT && isStatus && map.byteAt(address + 2) === ANI)
      comment = `8251 status: ${namesOfBits(Status, map.byteAt(address + 3))}`;
    if (comment) comments.set(address, comment);
  }
  return comments;
}

/** What A holds at an OUT, if it was loaded just before that OUT or a row of them. */
function constantInA(map: CodeMap, address: number): number | undefined {
  let before = map.instructions.get(map.startOf(address - 1));
  for (let n = 0; before?.opcode.code === OUT && n < 8; n++)
    before = map.instructions.get(map.startOf(before.address - 1));
  if (before?.opcode.code === XRA_A) return 0;
  return before?.opcode.code === MVI_A ? before.data : undefined;
}
