// Why no key reaches the program, why no interrupt comes, and why interrupts never stop.

import { byteH, listOf } from '../../core/text-format.js';
import { USART_CONTROL, USART_DATA } from '../../hardware/address-map.js';
import type { InterruptRequest } from '../../hardware/board/interrupts.js';
import { Command } from '../../hardware/chips/i8251-registers.js';
import { keysForHandler, tryHandler } from '../checks/handler-trial.js';
import type { Finding } from './finding.js';
import type { Scene } from './scene.js';

/** Interrupts in a row. A storm that changes nothing is skipped as a wait, so only a few may have been seen. */
const STORM = 2;

const NEVER_ENDING: Record<InterruptRequest, Finding> = {
  rxrdy: { fact: 'RxRDY stays on', fix: `Have the handler read the key from port ${byteH(USART_DATA)}, which ends it` },
  txrdy: { fact: 'TxRDY stays on', fix: 'With nothing to send, have the handler clear TxEN in the command' },
  txe: { fact: 'TxE stays on', fix: 'With nothing to send, have the handler clear TxEN in the command' },
  port1: { fact: "port 1's request, on port 3 bit 3, stays on", fix: 'Have the handler read or write port 1' },
  port2: { fact: "port 2's request, on port 3 bit 0, stays on", fix: 'Have the handler read or write port 2' },
  'J1-49': { fact: 'J1-49 is held low, and the 8080 takes a level, not an edge' },
  bus: { fact: "a card's request stays on", fix: 'Have the handler end it at the card' },
};

export function interruptStorm({ context, history, lately }: Scene): Finding | undefined {
  const hasStopped = history.interruptsInARow >= STORM && history.ranSince(lately, 'main').length === 0;
  if (!hasStopped || tryHandler(context).length === 0) return undefined;
  const causes = context.board.interrupts.pending.map((request) => NEVER_ENDING[request]);
  const fact = 'the main program no longer runs: each interrupt comes as soon as the last has ended';
  if (causes.length === 0) return undefined;
  return {
    fact: `${fact}, as ${listOf(
      causes.map((cause) => cause.fact),
      'and',
    )}`,
    fix: causes[0].fix,
    namesPlace: true,
  };
}

export function receiverOff({ context, history, queuedKeys }: Scene): Finding | undefined {
  const { mode, state } = context.board.serial.usart;
  if ((queuedKeys === 0 && !state.rxFull) || state.command & Command.RxE) return undefined;
  const control = `port ${byteH(USART_CONTROL)}`;
  const fact = "the 8251's receiver is off, so no key can come";
  if (!mode)
    return {
      fact: `${fact}: it has had no mode`,
      fix: `Write a mode to ${control}, and then a command with RxE, such as 27H`,
    };
  const { lastControlWrite: by, hasEnabledReceiver, isWhole } = history;
  const since = isWhole && !hasEnabledReceiver ? 'has never been set' : 'is clear';
  const writer = by === undefined ? '' : `, from ${context.instruction(by)}`;
  if (state.command === 0)
    return {
      fact: `${fact}: RxE ${since}. The mode is ${byteH(state.mode)}${writer}`,
      fix: `Follow it with a command such as 27H, to ${control}`,
    };
  // The chip does not keep the error reset bit, so the command is not named.
  return {
    fact: `${fact}: RxE, bit 2 of the command, ${since}. The last command came${writer.slice(1) || ' earlier'}`,
    fix: 'Add 04H to that command',
    namesPlace: by !== undefined,
  };
}

/** For a program that waits for its handler. `isForKey` tells that only a key would make the handler end the wait. */
export function noInterrupt(scene: Scene, isForKey: boolean): Finding | undefined {
  const { context, enable, history, lately } = scene;
  const { cpu, board } = context;
  const isQuiet = history.lastInterruptAt < lately;
  if (isQuiet && !cpu.inte && enable.disabler) {
    const { cause, fix } = enable.explain();
    return { fact: cause, fix, namesPlace: true };
  }
  const ofKeys = isForKey && board.serial.usart.state.rxFull ? keysForHandler(context) : undefined;
  if (ofKeys) return { fact: ofKeys.cause, fix: ofKeys.fix, namesPlace: true };
  if (!isQuiet || board.interrupts.possible) return undefined;
  return { fact: 'no interrupt can come: no source is both jumpered and enabled, and nothing drives J1-49' };
}
