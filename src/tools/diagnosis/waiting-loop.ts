// Finds the loop that a program is in, and tries on a copy of the CPU what would end it.

import { chipBaseOf, isUsartData, USART } from '../../hardware/address-map.js';
import type { Board } from '../../hardware/board/board.js';
import { differences } from '../../hardware/chips/i8080/data-flow.js';
import { peekPort } from '../../machine/waiting/board-lookahead.js';
import { Lookahead } from '../../machine/waiting/lookahead.js';

/** In instructions. The CPU may be in a handler, so it first runs on. A look outlasts a delay with a 16-bit count. */
const [RUN_UP, LONGEST_LOOK] = [2000, 300_000];
const LONGEST_TRY = 20_000;
/** How far the program is followed once it has left the loop. */
const AFTER_EXIT = 16;

/** The loop would end if this bit of a port had this level. */
export interface WayOut {
  port: number;
  bit: number;
  level: number;
  /** What the program would do first with the 8251's data port. */
  next?: 'reads' | 'sends';
}

interface Access {
  port: number;
  isInput: boolean;
}

export class WaitingLoop {
  readonly instructions: ReadonlySet<number>;
  /** The ports that it reads. */
  readonly ports: number[];
  /** The bytes of RAM that it reads and does not change. */
  readonly variables: number[];
  /** Whether it writes to a port. */
  readonly hasOutput: boolean;
  /** In instructions: until all is as it was, or until the look was given up. */
  private length = 0;

  private constructor(private readonly board: Board) {
    const { run, accesses } = this.start();
    const before = { ...run.state };
    const memory = new Map(run.stored);
    const isBack = (): boolean =>
      run.state.pc === before.pc &&
      differences(before, run.state) === 0 &&
      [...run.stored].every(([at, byte]) => memory.get(at) === byte);
    do run.step();
    while (++this.length < LONGEST_LOOK && !isBack());
    this.instructions = run.visited;
    this.ports = [...new Set(accesses.filter(({ isInput }) => isInput).map(({ port }) => port))];
    const changes = (address: number): boolean => memory.get(address) !== run.stored.get(address);
    this.variables = [...run.loaded].filter((address) => board.map.mayHoldRam(address) && !changes(address));
    this.hasOutput = accesses.some(({ isInput }) => !isInput);
  }

  /** The loop, if it is all that has run lately. The copy could go on to code that the machine has never run. */
  static find(board: Board, ranLately: readonly number[], executed: ReadonlySet<number>): WaitingLoop | undefined {
    const loop = new WaitingLoop(board);
    const isKnown = [...loop.instructions].every((address) => executed.has(address));
    return isKnown && ranLately.every((address) => loop.instructions.has(address)) ? loop : undefined;
  }

  get lowest(): number {
    return Math.min(...this.instructions);
  }

  /** Each single bit of a port that would end the loop by changing. */
  waysOut(): WayOut[] {
    return this.ports.flatMap((port) => [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bit) => this.tryFlipping(port, bit) ?? []));
  }

  private tryFlipping(port: number, bit: number): WayOut | undefined {
    const { run, accesses, flips } = this.start();
    const isInside = (): boolean => this.instructions.has(run.state.pc);
    flips.set(port, 1 << bit);
    for (let n = 0; n < Math.min(3 * this.length, LONGEST_TRY) && isInside(); n++) run.step();
    if (isInside()) return undefined;
    accesses.length = 0;
    for (let n = 0; n < AFTER_EXIT; n++) run.step();
    const way = { port, bit, level: (~peekPort(this.board, port) >> bit) & 1 };
    // Code that polls again before it sends was not waiting in order to send.
    const data = accesses.find((access) => chipBaseOf(access.port) === USART);
    return data && isUsartData(data.port) ? { ...way, next: data.isInput ? 'reads' : 'sends' } : way;
  }

  /** A copy of the CPU that has come to the loop. Every port keeps its present value, but for the bits in `flips`. */
  private start(): { run: Lookahead; accesses: Access[]; flips: Map<number, number> } {
    const { board } = this;
    const accesses: Access[] = [];
    const flips = new Map<number, number>();
    const run = new Lookahead(board.cpu.state, board.memory.bytes, {
      input(port: number): number {
        accesses.push({ port, isInput: true });
        return peekPort(board, port) ^ (flips.get(port) ?? 0);
      },
      output: (port) => accesses.push({ port, isInput: false }),
    });
    for (let n = 0; n < RUN_UP; n++) run.step();
    run.visited.clear();
    run.loaded.clear();
    accesses.length = 0;
    return { run, accesses, flips };
  }
}
