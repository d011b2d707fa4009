// Says why firmware cannot run on this board, where that can be told.

import { addressH, byteH, count } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { isBoardPort, RAM_BASE, RAM_SIZE } from '../../hardware/address-map.js';
import { romSize } from '../../hardware/board/rom-sockets.js';
import { findCode } from '../../toolchain/disasm/code-search.js';
import { ImageBytes } from '../../toolchain/disasm/image-bytes.js';
import type { MemoryPlan } from './memory-plan.js';
import type { RunRecord } from './trial.js';

/** On the Z80: DJNZ, JR, JR Z, JR C, and the prefixes. 20H and 30H are its other jumps, and the 8085's RIM and SIM. */
const Z80_ONLY = [0x10, 0x18, 0x28, 0x38, 0xcb, 0xdd, 0xed, 0xfd, 0xd9, 0x08];
const RIM_SIM = [0x20, 0x30];
/** By the first opcode that the 8080 does not have, of those that ran. */
export function wrongProcessor(image: Image, { executed }: RunRecord): string | undefined {
  const contents = new ImageBytes(image);
  const strange = [...executed].filter((address) => !contents.decode(address).opcode.documented);
  if (strange.length === 0) return undefined;
  const [first] = strange;
  const where = `${byteH(contents.byteAt(first))} at ${addressH(first)}`;
  const setsMask = contents.byteAt(first) === 0x30 && contents.byteAt(first - 2) === 0x3e;
  const jumpsBack =
    contents.byteAt(first + 1) >= 0xe8 && contents.byteAt(first + 1) !== 0xfb && contents.byteAt(first + 1) !== 0xfe;
  const isZ80 = Z80_ONLY.includes(contents.byteAt(first)) || (!setsMask && jumpsBack);
  if (!isZ80 && RIM_SIM.includes(contents.byteAt(first)))
    return `this looks like code for an 8085, or else a dump is damaged: it runs ${where}, which is RIM or SIM`;
  return `this looks like code for a Z80, or else a dump is damaged: it runs ${where}, which the 8080 does not have`;
}

export function faultsOfRun(plan: MemoryPlan, trial: RunRecord): string[] {
  const { strayed, ports, warnings, isWritten } = trial;
  const processor = wrongProcessor(plan.image, trial);
  if (processor) return [processor];
  const contents = new ImageBytes(plan.image);
  if (warnings.some(({ kind }) => kind === 'rom-write') && ![...ports.keys()].some(isBoardPort))
    return [
      "this looks like code for another board: it wants RAM where the 80/10 has ROM, and uses none of the 80/10's ports",
    ];
  if (strayed) {
    const what = contents.has(strayed.to)
      ? 'which is erased: a dump is cut short or damaged'
      : 'where no dump is: an EPROM is missing, or a dump is damaged';
    return [`from ${addressH(strayed.from)} the firmware goes to ${addressH(strayed.to)}, ${what}`];
  }
  const pointedAt = [...trial.executed]
    .map((address) => contents.decode(address))
    .filter(({ opcode }) => opcode.length === 3)
    .map(({ data }) => data);
  const lacking = [...plan.cuts, ...pointedAt].find((address) => trial.readsOfNothing.has(address));
  if (lacking !== undefined)
    return [
      `the firmware reads ${addressH(lacking)}, ${contents.has(lacking) ? 'past the end of a dump, which is cut short' : 'in an empty socket: an EPROM is missing'}`,
    ];
  const usesRam = Array.from({ length: RAM_SIZE }, (_, n) => RAM_BASE + n).some(isWritten);
  if (ports.size > 0 && ![...ports.keys()].some(isBoardPort) && !usesRam)
    return ["this looks like code for another board: it uses neither the 80/10's ports nor its RAM"];
  return missingCode(plan, trial);
}

/** Code that has not run may still show a missing part, if several of its jumps lead to one empty place. */
function missingCode(plan: MemoryPlan, { executed }: RunRecord): string[] {
  const map = findCode(plan.image, { executed });
  const targets = [...map.instructions.values()]
    .filter(({ opcode }) => opcode.length === 3 && opcode.flow !== 'next')
    .map(({ data }) => data);
  const lost = [...new Set(targets)]
    .filter((target) => target < romSize(plan.part) && !map.has(target))
    .sort((a, b) => a - b);
  return lost.length < 3
    ? []
    : [
        `the code jumps to ${count(lost.length, 'place')} from ${addressH(lost[0])} on, where no dump is: an EPROM is missing`,
      ];
}
