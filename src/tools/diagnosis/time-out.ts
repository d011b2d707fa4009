// Says what a program is doing when a step runs out of time, and why it cannot go on.

import { byteH, listOf } from '../../core/text-format.js';
import { DATA_FLOWS, FLAGS, Reg, writtenBy } from '../../hardware/chips/i8080/data-flow.js';
import { OPCODES } from '../../hardware/chips/i8080/opcodes.js';
import type { HandlerTrial } from '../checks/handler-trial.js';
import { tryHandler } from '../checks/handler-trial.js';
import type { Diagnosis, Finding } from './finding.js';
import { interruptStorm, noInterrupt, receiverOff } from './missing-events.js';
import { explainPortWait, waitsForKey } from './port-waits.js';
import type { Scene } from './scene.js';
import { WaitingLoop } from './waiting-loop.js';

const [NAMES_SHOWN, VARIABLES_SHOWN] = [6, 3];
/** A larger loop is a main loop, in which a flag that nothing sets may be a branch that is never needed. */
const SMALL_LOOP = 24;

export function explainTimeOut(scene: Scene): Diagnosis {
  const { context, history, lately } = scene;
  const storm = interruptStorm(scene);
  if (storm) return { cause: storm };
  if (context.cpu.halted && history.lastInterruptAt < lately) return explainHalt(scene);
  const inMain = history.ranSince(lately, 'main');
  const isInHandler = inMain.length === 0 && history.isInHandler;
  const ran = isInHandler ? history.ranSince(lately, 'handler') : inMain;
  const who = isInHandler ? 'the interrupt handler has not returned. It' : 'the program';
  const loop = WaitingLoop.find(context.board, ran, history.executed);
  if (loop) return explainLoop(scene, loop, who);
  const cause = history.hasEnabledReceiver ? undefined : receiverOff(scene);
  return { cause, state: `${who} is still running, ${describeExtent(scene, ran)}` };
}

function describeExtent({ context }: Scene, addresses: readonly number[]): string {
  const labels = [...new Set(addresses.flatMap((address) => context.symbols.enclosing(address)?.name ?? []))];
  const names = labels.length > NAMES_SHOWN ? [...labels.slice(0, NAMES_SHOWN), 'more'] : labels;
  return names.length > 0 ? `in ${listOf(names, 'and')}` : `at ${context.name(context.cpu.pc)}`;
}

/** Code that only happens to lie at 0038H does not end in EI and RET. */
function isHandler({ enable }: Scene, trials: readonly HandlerTrial[]): boolean {
  return trials.some(({ enablesInterrupts }) => enablesInterrupts) || enable.disabler?.by === 'return';
}

function explainHalt(scene: Scene): Diagnosis {
  const { context } = scene;
  const state = `the CPU is halted by ${context.instruction((context.cpu.pc - 1) & 0xffff)}`;
  const handler = tryHandler(context);
  if (!isHandler(scene, handler)) return { state };
  const takesKeys = handler.some(({ readsKey }) => readsKey);
  return { cause: (takesKeys ? receiverOff(scene) : undefined) ?? noInterrupt(scene, takesKeys), state };
}

function explainLoop(scene: Scene, loop: WaitingLoop, who: string): Diagnosis {
  const { context } = scene;
  const ways = loop.waysOut();
  const pollsForKey = ways.some(waitsForKey);
  if (context.board.isMonitor(loop.lowest) && pollsForKey)
    return { cause: receiverOff(scene), state: 'the monitor is waiting for a key' };
  const where = `${who} is in the loop at ${context.name(loop.lowest)}${describeCaller(scene, loop)}`;
  const unchangedFlag = flagNeverSet(scene, loop);
  if (unchangedFlag) return { cause: unchangedFlag, state: where };

  const { awaited, isForKey, needsInterrupt } = relationToHandler(scene, loop);
  const ofPorts = loop.ports.map((port) =>
    explainPortWait(
      scene,
      port,
      ways.filter((way) => way.port === port),
      loop.ports,
    ),
  );
  const variables = (awaited.length > 0 ? awaited : loop.variables).slice(0, VARIABLES_SHOWN);
  const facts = [
    ...ofPorts.filter(({ fix }) => !fix).map(({ fact }) => fact),
    ...variables.map((address) => describeVariable(scene, address, awaited.length > 0)),
    ...(isForKey && awaited.length > 0 && scene.queuedKeys === 0 && !context.board.serial.usart.state.rxFull
      ? ['that takes a key, and none is on its way']
      : []),
  ];
  const cause =
    ofPorts.find(({ fix }) => fix) ??
    (pollsForKey || isForKey ? receiverOff(scene) : undefined) ??
    (needsInterrupt ? noInterrupt(scene, isForKey) : undefined);
  const readsNothing = loop.ports.length + loop.variables.length === 0 && loop.instructions.size <= SMALL_LOOP;
  if (readsNothing) facts.push('it reads no port and no variable');
  return { cause, state: facts.length > 0 ? `${where}: ${facts.join('; ')}` : where };
}

function describeCaller({ context }: Scene, loop: WaitingLoop): string {
  const { stack, cpu } = context;
  const frames = stack.framesIn(stack.slotsAbove(cpu.sp));
  // The run may have ended in a handler, whose calls are on top of the loop's.
  const own = loop.instructions.has(cpu.pc) ? frames : frames.slice(frames.findIndex(({ interrupt }) => interrupt) + 1);
  const caller = own.find(({ from }) => !loop.instructions.has(from));
  return caller && !caller.interrupt ? `, called from ${context.name(caller.from)}` : '';
}

/** `awaited` are the loop's variables that the handler would write. With `isForKey`, it needs a key for that. */
function relationToHandler(
  scene: Scene,
  loop: WaitingLoop,
): { awaited: number[]; isForKey: boolean; needsInterrupt: boolean } {
  const handler = tryHandler(scene.context);
  const awaited = loop.variables.filter((address) => handler.some(({ stores }) => stores.includes(address)));
  const onlyWaits =
    loop.ports.length === 0 && !loop.hasOutput && (loop.variables.length > 0 || loop.instructions.size <= 3);
  const waitsForHandler = awaited.length > 0 || (onlyWaits && isHandler(scene, handler));
  const withNoKey = handler.filter(({ readsKey }) => !readsKey).flatMap(({ stores }) => stores);
  // A handler that has no other source does not look at RxRDY.
  const hasOtherSource =
    scene.history.lastInterruptAt >= scene.lately && awaited.some((address) => withNoKey.includes(address));
  const isForKey = waitsForHandler && handler.some(({ readsKey }) => readsKey) && !hasOtherSource;
  // A loop that guards its read with DI and EI may have been stopped between the two.
  return {
    awaited,
    isForKey,
    needsInterrupt: waitsForHandler && (scene.context.cpu.inte || !hasOpcode(scene, loop, 'EI')),
  };
}

function hasOpcode({ context }: Scene, { instructions }: WaitingLoop, name: string): boolean {
  return [...instructions].some((address) => OPCODES[context.board.memory.bytes[address]].mnemonic === name);
}

function describeVariable({ context, history }: Scene, address: number, isHandlers: boolean): string {
  const variable = context.variable(address);
  if (isHandlers) return `it waits for the interrupt handler to change ${variable}`;
  const writer = history.writerOf(address);
  const never = history.isWhole ? ', and which nothing has written' : '';
  const last = writer === undefined ? never : ` since ${context.instruction(writer)} wrote it`;
  return `it reads ${variable}, which is ${byteH(context.board.memory.bytes[address])}${last}`;
}

/** A test of a flag that no instruction in the loop sets always goes the same way. */
function flagNeverSet({ context }: Scene, { instructions }: WaitingLoop): Finding | undefined {
  const { bytes } = context.board.memory;
  const addresses = [...instructions].sort((a, b) => a - b);
  const written = addresses.reduce((all, address) => all | writtenBy(bytes[address]), 0);
  const tests = addresses.filter((address) => OPCODES[bytes[address]].conditional);
  const flags = tests.reduce((all, address) => all | DATA_FLOWS[bytes[address]].steers, 0) & FLAGS;
  // A jump to itself is how a program stops.
  if (tests.length === 0 || addresses.length === 1 || flags & written || addresses.length > SMALL_LOOP)
    return undefined;
  const [test] = tests;
  const flag = Object.entries(Reg).find(([, bit]) => bit === DATA_FLOWS[bytes[test]].steers)?.[0];
  const fact = `${context.instruction(test)} tests the ${flag} flag, which no instruction in the loop changes`;
  const { mnemonic, fixed } = OPCODES[bytes[addresses[addresses.indexOf(test) - 1] ?? test]];
  const low = { B: 'C', D: 'E', H: 'L' }[fixed[0]];
  if ((mnemonic === 'DCX' || mnemonic === 'INX') && low)
    return { fact, fix: `${mnemonic} sets no flags, so test the pair with MOV A,${fixed[0]} and ORA ${low}` };
  if (['IN', 'LDA', 'LDAX', 'MOV'].includes(mnemonic))
    return { fact, fix: `${mnemonic} sets no flags, so test A with ANI, CPI or ORA A` };
  return { fact };
}
