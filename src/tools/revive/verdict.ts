// Says why firmware cannot run on this board, where that can be told.

import { addressH, byteH, count, listOf } from '../../core/text-format.js';
import type { Image } from '../../formats/images/image.js';
import { RAM_BASE, RAM_END, SMALL_ROM_END } from '../../hardware/address-map.js';
import { romSize } from '../../hardware/board/rom-sockets.js';
import { findCode } from '../../toolchain/disasm/code-search.js';
import { ImageBytes } from '../../toolchain/disasm/image-bytes.js';
import type { Exploration, Want } from './exploring/signs.js';
import { usesBoardPorts } from './exploring/signs.js';
import type { MemoryPlan } from './memory-plan.js';
import { type ChipGuess, describeChip } from './other-chips.js';
import type { RunRecord } from './trial.js';

const RIM_SIM = [0x20, 0x30];
const [SIM, MVI_A, EI, CPI] = [0x30, 0x3e, 0xfb, 0xfe];
/** As the offset of a Z80's relative jump, this is -24: the start of a short loop. */
const SHORT_JUMP_BACK = 0xe8;
/** Fewer jumps than this to empty places may be data that was taken for code. */
const FEWEST_LOST_JUMPS = 3;
const PAGE = 0x100;

/** Judges by the first opcode that ran and that the 8080 does not have. */
export function wrongProcessor(image: Image, { executed }: RunRecord): string | undefined {
  const contents = new ImageBytes(image);
  const address = [...executed].find((at) => !contents.decode(at).opcode.documented);
  if (address === undefined) return undefined;
  const where = `${byteH(contents.byteAt(address))} at ${addressH(address)}`;
  return isRimOrSim(contents, address)
    ? `this looks like code for an 8085, or else a dump is damaged: it runs ${where}, which is RIM or SIM`
    : `this looks like code for a Z80, or else a dump is damaged: it runs ${where}, which the 8080 does not have`;
}

/** The 8085's RIM and SIM have the opcodes of the Z80's JR NZ and JR NC, so the bytes around them must decide. */
function isRimOrSim(contents: ImageBytes, address: number): boolean {
  const code = contents.byteAt(address);
  if (!RIM_SIM.includes(code)) return false;
  const setsInterruptMask = code === SIM && contents.byteAt(address - 2) === MVI_A;
  const next = contents.byteAt(address + 1);
  const isJumpOffset = next >= SHORT_JUMP_BACK && next !== EI && next !== CPI;
  return setsInterruptMask || !isJumpOffset;
}

/** Firmware for this board uses its ports, or at least has its stack in its RAM. */
export function anotherBoard(exploration: Exploration, chips: readonly ChipGuess[]): string | undefined {
  const { ports, stack } = exploration;
  const hasOwnStack = stack === undefined || (stack > RAM_BASE && stack <= RAM_END);
  if (hasOwnStack || usesBoardPorts(exploration)) return undefined;
  if (ports.length === 0 && (stack > SMALL_ROM_END || stack === 0)) return undefined;
  const suggested = chips.length > 0 ? `. Its ports suggest ${listOf(chips.map(describeChip), 'and')}` : '';
  return `this is firmware for another board: its stack is at ${addressH(stack)}, and it uses none of the 80/10's ports${suggested}`;
}

/** The direct jumps to where no dump is, on ways that a plain run does not take. */
function lostJumps(image: Image, { wants }: Exploration): Want[] {
  const contents = new ImageBytes(image);
  const isDirect = (pc: number): boolean => contents.has(pc) && contents.decode(pc).opcode.length === 3;
  return wants.filter(({ by, from, isProbed }) => by === 'jump' && !isProbed && isDirect(from));
}

function describeLost({ from, address }: Want): string {
  return `from ${addressH(from)} the firmware can go to ${addressH(address)}, where no dump is`;
}

/** A monitor has a command to start what has been loaded, or an optional ROM. One such jump beyond the sockets is no fault. */
export function optionalParts({ image, part }: MemoryPlan, exploration: Exploration): string[] {
  const jumps = lostJumps(image, exploration);
  const isOptional =
    new Set(jumps.map(({ address }) => address)).size === 1 &&
    jumps[0].address >= romSize(part) &&
    jumps[0].address % PAGE === 0;
  return isOptional ? [`${describeLost(jumps[0])}: that may be an optional ROM, or a program in RAM`] : [];
}

/** RAM on a card may be read before it is written. */
export function missingParts(plan: MemoryPlan, exploration: Exploration, hasUnplacedParts: boolean): string[] {
  const [jump] = optionalParts(plan, exploration).length > 0 ? [] : lostJumps(plan.image, exploration);
  if (jump) return [`${describeLost(jump)}: an EPROM is missing`];
  const { wants } = exploration;
  const read = wants.find(({ by, address }) => hasUnplacedParts || (by === 'read' && address < SMALL_ROM_END));
  const what = hasUnplacedParts ? 'a dump that is not placed may belong there' : 'an EPROM is missing';
  return read ? [`the firmware reads ${addressH(read.address)}, where no dump is: ${what}`] : [];
}

export function faultsOfRun(plan: MemoryPlan, trial: RunRecord): string[] {
  const { runaway } = trial;
  const processor = wrongProcessor(plan.image, trial);
  if (processor) return [processor];
  const contents = new ImageBytes(plan.image);
  if (runaway) {
    const what = contents.has(runaway.to)
      ? 'which is erased: a dump is cut short or damaged'
      : 'where no dump is: an EPROM is missing, or a dump is damaged';
    return [`from ${addressH(runaway.from)} the firmware goes to ${addressH(runaway.to)}, ${what}`];
  }
  const pointedAt = [...trial.executed]
    .map((address) => contents.decode(address))
    .filter(({ opcode }) => opcode.length === 3)
    .map(({ data }) => data);
  const missing = [...plan.cuts, ...pointedAt].find((address) => trial.missingReads.has(address));
  if (missing !== undefined) {
    const where = contents.has(missing)
      ? 'past the end of a dump, which is cut short'
      : 'in an empty socket: an EPROM is missing';
    return [`the firmware reads ${addressH(missing)}, ${where}`];
  }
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
  return lost.length < FEWEST_LOST_JUMPS
    ? []
    : [
        `the code jumps to ${count(lost.length, 'place')} from ${addressH(lost[0])} on, where no dump is: an EPROM is missing`,
      ];
}
