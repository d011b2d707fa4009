// Why a port that a loop waits on will not change.

import { byteH, listOf } from '../../core/text-format.js';
import {
  chipBaseOf,
  isUsartControl,
  isUsartData,
  PPI_1,
  parallelPortAt,
  USART_CONTROL,
} from '../../hardware/address-map.js';
import { Status } from '../../hardware/chips/i8251-registers.js';
import { pinName } from '../../hardware/devices/pin-names.js';
import { peekPort } from '../../machine/waiting/board-lookahead.js';
import type { Finding } from './finding.js';
import type { Scene } from './scene.js';
import type { WayOut } from './waiting-loop.js';

const STATUS_BITS = 'TxRDY is bit 0 (01H), and RxRDY is bit 1 (02H)';

export function waitsForKey({ port, bit, level, next }: WayOut): boolean {
  return isUsartControl(port) && 1 << bit === Status.RxRDY && level === 1 && next !== 'sends';
}

/** `ways` are those of one port. `ports` are all that the loop reads. */
export function explainPortWait(scene: Scene, port: number, ways: readonly WayOut[], ports: number[]): Finding {
  const { board } = scene.context;
  if (isUsartControl(port)) return explainStatusWait(scene, ways);
  const value = byteH(peekPort(board, port));
  if (isUsartData(port)) {
    const fact = `it reads port ${byteH(port)}, the 8251's data, which stays ${value} until another character comes`;
    const isTakenForStatus = ways.length > 0 && ways.length < 8 && !ports.some(isUsartControl);
    return isTakenForStatus ? { fact, fix: `To test the status, read port ${byteH(USART_CONTROL)}` } : { fact };
  }
  const number = parallelPortAt(port);
  const name = number === undefined ? `port ${byteH(port)}` : `port ${number} (${byteH(port)})`;
  if (number === undefined && board.chipAt(port))
    return {
      fact: `it reads ${name}, an 8255's control port, which cannot be read`,
      fix: 'Read one of its data ports',
    };
  if (ways.length === 0 || ways.length === 8) return { fact: `it reads ${name}, which is ${value}` };
  const wanted = listOf(ways.map(({ bit, level }) => `bit ${bit} to be ${level}`));
  const fact = `it reads ${name}, which is ${value}, and waits for ${wanted}`;
  return number === undefined ? { fact } : explainParallelWait(scene, fact, port, ways);
}

function explainStatusWait({ context, queuedKeys }: Scene, ways: readonly WayOut[]): Finding {
  const { usart } = context.board.serial;
  const status = byteH(usart.status);
  if (ways.some(waitsForKey))
    return {
      fact: `it polls the 8251 for a key${queuedKeys === 0 && !usart.state.rxFull ? ', and none is on its way' : ''}`,
    };
  if (ways.length !== 1) return { fact: `it reads the 8251's status, which stays ${status}` };
  const [{ bit, level, next }] = ways;
  const name = Object.entries(Status).find(([, mask]) => mask === 1 << bit)?.[0];
  const fact = `it waits for ${name}, bit ${bit} of the 8251's status, to be ${level}`;
  const isOfSending = name === 'TxRDY' || name === 'TxE';
  if (name === 'RxRDY' && level === 1)
    return { fact: `${fact}, and then sends. RxRDY tells only of a key`, fix: `Test the right bit: ${STATUS_BITS}` };
  if (isOfSending && level === 1) return { fact: `${fact}, and the last byte has not been sent` };
  if (isOfSending && next === 'reads')
    return { fact: `${fact}, and then reads a key`, fix: `Wait while RxRDY is 0: ${STATUS_BITS}` };
  if (isOfSending || name === 'RxRDY')
    return {
      fact: `${fact}. That bit is 1 when the 8251 is ready, and stays so until the data port is used`,
      fix: 'Turn the test round, so that the loop goes on while the bit is 0',
    };
  return { fact: `${fact}. The status is ${status}; ${STATUS_BITS}` };
}

function explainParallelWait({ context }: Scene, fact: string, port: number, ways: readonly WayOut[]): Finding {
  const { group1, group2 } = context.board;
  const { ppi, connector } = chipBaseOf(port) === PPI_1 ? group1 : group2;
  const lines = ways.reduce((all, { bit }) => all | (1 << (8 * (port - chipBaseOf(port)) + bit)), 0);
  const those = ways.length === 1 ? 'That bit' : 'Each of those bits';
  if (lines & ppi.mode.owned) return { fact: `${fact}. The 8255 sets that by its handshake` };
  if ((lines & ppi.mode.outputs) === lines)
    return { fact: `${fact}. ${those} is programmed as an output, so it reads back what was written` };
  if (lines & connector.drivable) return { fact: `${fact}. Only the device on that pin can change it` };
  const pin = ways.length === 1 ? `its pin, ${pinName(connector.name, lines)}` : 'their pins';
  return { fact: `${fact}. Nothing is connected that could drive ${pin}` };
}
