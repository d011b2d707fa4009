// Carries keys and output between a running machine and a link.

import { InputError } from '../../core/errors.js';
import { NEVER } from '../../core/scheduler.js';
import type { Emitter } from '../../core/signal.js';
import { quote } from '../../core/text-format.js';
import type { Registers } from '../../hardware/chips/i8080/cpu.js';
import { type ConsoleKind, KeyTranslator, PrintTranslator } from '../../hardware/devices/console-text.js';
import type { Stop } from '../../machine/run-options.js';
import type { KeyTarget, Pace } from '../../machine/waiting/deliver.js';
import { deliver } from '../../machine/waiting/deliver.js';
import type { KeySink, Link } from '../serial/link.js';
import { openStdio } from '../serial/stdio.js';
import type { MenuItem } from '../terminal/keyboard.js';
import { say } from '../terminal/messages.js';
import { HostLoop, type Runnable } from './host-loop.js';
import { quitOnInterruption } from './signals.js';

/** A machine with a console. */
export interface ConsoleMachine extends Runnable, KeyTarget {
  readonly output: Emitter<number>;
  readonly queuedKeys: number;
  readonly states: number;
  readonly registers: Registers;
  cancelInput(): void;
}

export interface ConsoleSessionOptions {
  console: ConsoleKind;
  raw?: boolean;
  pace?: Pace;
  /** Real speed on an interactive link and full speed on a pipe, unless given. */
  speed?: number;
  /** In ticks. */
  stopAfter?: number;
  /** The most ticks to run between two looks at the host's clock. */
  longestRun?: number;
  /** Whether a halt ends the run even on a terminal. */
  endsOnHalt?: boolean;
  /** Runs the machine, in place of its own `run`. */
  run?: Runnable['run'];
  /** More for the Ctrl-] menu. */
  menu?: readonly MenuItem[];
  openLink?(sink: KeySink, menu: readonly MenuItem[]): Promise<Link>;
  /** Called after each slice of the run, with the bytes that reached the console in it. */
  afterSlice?(bytes: Uint8Array): void;
  /** Called with each piece of input, before the machine gets it. */
  onKeys?(keys: Uint8Array): void;
}

export function parseSpeed(text: string): number {
  if (text === 'real') return 1;
  if (text === 'max') return NEVER;
  const speed = /^\d*\.?\d+x?$/.test(text) ? Number.parseFloat(text) : 0;
  if (speed > 0) return speed;
  throw new InputError(`${quote(text)} is not a speed; use real, max, or a multiple of real speed such as 10 or 0.5`);
}

/** Joins a machine's console to its user, and runs it. */
export class ConsoleSession {
  private host: HostLoop | undefined;
  private link: Link | undefined;
  private printed: number[] = [];
  private readonly early: (() => void)[] = [];
  private readonly keyboard: KeyTranslator;
  private readonly printer: PrintTranslator;

  constructor(
    private readonly machine: ConsoleMachine,
    private readonly options: ConsoleSessionOptions,
  ) {
    this.keyboard = new KeyTranslator(options.console);
    this.printer = new PrintTranslator(options.console);
    machine.output.listen((byte) => this.printed.push(byte));
  }

  /** Sends on what the board has printed so far. */
  flush(): void {
    const bytes = this.sendPrinted();
    this.options.afterSlice?.(bytes);
    this.link?.throttle(this.machine.queuedKeys);
  }

  async run(): Promise<Stop> {
    const { machine, options } = this;
    const sink: KeySink = {
      keys: (bytes, live) => this.post(() => this.type(bytes, live)),
      ended: () => this.post(() => {}),
    };
    const stopWatching = quitOnInterruption(() => this.quit());
    const link = await (options.openLink ?? openStdio)(sink, this.menu());
    this.link = link;
    this.host = new HostLoop(machine, {
      speed: options.speed ?? (link.interactive ? 1 : NEVER),
      deadline: machine.now + (options.stopAfter ?? NEVER),
      longestRun: options.longestRun,
      staysFor: (stop) => (stop === 'idle' ? link.open : link.interactive && !options.endsOnHalt),
      run: options.run ?? ((runOptions) => machine.run(runOptions)),
      flush: () => this.flush(),
    });
    try {
      for (const action of this.early) action();
      return await this.host.run();
    } finally {
      // After a fault, what the board printed last may show how far it came.
      this.sendPrinted();
      link.close();
      stopWatching();
    }
  }

  private sendPrinted(): Uint8Array {
    const bytes = Uint8Array.from(this.printed);
    this.printed = [];
    if (bytes.length > 0) this.link?.write(this.options.raw ? bytes : this.printer.translate(bytes));
    return bytes;
  }

  private post(action: () => void): void {
    if (this.host) this.host.post(action);
    else this.early.push(action);
  }

  private quit(): void {
    this.post(() => this.host?.quit());
  }

  private type(bytes: Uint8Array, live: boolean): void {
    const keys = this.options.raw ? bytes : this.keyboard.translate(bytes);
    this.options.onKeys?.(keys);
    deliver(this.machine, keys, this.options.pace, live);
  }

  /** A mistake in an answer is reported, and the run goes on. */
  private menu(): MenuItem[] {
    const toggleSpeed = (): void => {
      this.host?.toggleSpeed();
      say(this.host?.fullSpeed ? 'sbc80: full speed' : 'sbc80: paced again');
    };
    const items: MenuItem[] = [
      { key: 'q', label: 'quit', act: () => this.host?.quit() },
      { key: 'f', label: 'full speed', act: toggleSpeed },
      { key: 'c', label: 'cancel a paste', act: () => this.machine.cancelInput() },
      ...(this.options.menu ?? []),
    ];
    return items.map((item) => ({
      ...item,
      act: (answer: string): void =>
        this.post(() => {
          try {
            item.act(answer);
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            say(`sbc80: ${error.message}`);
          }
        }),
    }));
  }
}

export function sayStats({ states, registers }: ConsoleMachine, stop: Stop): void {
  say(JSON.stringify({ stop, states, registers }));
}
