// The board's console while it is under the debugger: the prompt's own terminal, or a link of --serial.

import { NEVER } from '../../core/scheduler.js';
import { isOneKey, KeyTranslator, PrintTranslator } from '../../hardware/devices/console-text.js';
import type { Stop } from '../../machine/run-options.js';
import { deliver } from '../../machine/waiting/deliver.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { HostLoop } from '../running/host-loop.js';
import { longestRunOf } from '../running/longest-run.js';
import type { KeySink, Link, SerialFlags } from '../serial/link.js';
import { endsLine, print } from '../terminal/messages.js';
import { runInSlices } from './open-debugger.js';

const CTRL_C = 0x03;

export class BoardConsole {
  private link: Link | undefined;
  /** While a run is paced for a link. */
  private host: HostLoop | undefined;
  private printed: number[] = [];
  private readonly keyboard: KeyTranslator;
  private readonly printer: PrintTranslator;
  /** Whether the board has left the terminal in the middle of a line. */
  midLine = false;
  /** Set to end the present run. */
  interrupted = false;

  constructor(
    private readonly debug: Debugger,
    private readonly flags: SerialFlags,
  ) {
    const { machine } = debug;
    this.keyboard = new KeyTranslator(machine.console);
    this.printer = new PrintTranslator(machine.console);
    machine.output.listen((byte) => this.printed.push(byte));
  }

  async open(): Promise<void> {
    const { serial, raw = false } = this.flags;
    if (serial === undefined) return;
    const sink: KeySink = { keys: (bytes, live) => this.receive(bytes, live), ended: () => {} };
    this.link = await (await import('../serial/open-link.js')).openSerialLink(serial, raw, sink);
  }

  close(): void {
    this.link?.close();
  }

  interrupt(): void {
    this.interrupted = true;
    this.host?.quit();
  }

  flush(): void {
    const bytes = Uint8Array.from(this.printed.splice(0));
    const data = this.flags.raw ? bytes : this.printer.translate(bytes);
    this.link?.throttle(this.debug.machine.queuedKeys);
    if (data.length === 0) return;
    if (this.link) {
      this.link.write(data);
      return;
    }
    print(data);
    this.midLine = !endsLine(data);
  }

  /** Runs the debugger as it is aimed. `afterSlice` must call `flush`. */
  async run(ticks: number | undefined, afterSlice: () => void): Promise<Stop> {
    const { debug } = this;
    if (this.link && debug.goal === 'continue') return this.runPaced(ticks, afterSlice);
    let releaseKeyboard: (() => void) | undefined;
    try {
      return await runInSlices(debug, ticks, () => {
        afterSlice();
        if (!this.link && process.stdin.isTTY && process.stdin.isRaw) releaseKeyboard ??= this.takeKeyboard();
        return this.interrupted;
      });
    } finally {
      releaseKeyboard?.();
    }
  }

  /** The far end has time-outs of its own, so the board keeps real time, and waits for it. */
  private async runPaced(ticks: number | undefined, flush: () => void): Promise<Stop> {
    const { debug } = this;
    this.host = new HostLoop(debug.machine, {
      speed: 1,
      deadline: debug.machine.now + (ticks ?? NEVER),
      longestRun: longestRunOf(debug.machine.config),
      staysFor: (stop) => stop === 'idle',
      run: (options) => debug.run(options),
      flush,
    });
    try {
      const stop = await this.host.run();
      return stop === 'idle' ? 'time' : stop;
    } finally {
      this.host = undefined;
    }
  }

  /** Keys go to the board in place of the line editor, until the function that is returned is called. */
  private takeKeyboard(): () => void {
    const { stdin } = process;
    const editors = stdin.listeners('keypress') as (() => void)[];
    const onData = (chunk: Buffer): void => {
      if (chunk.includes(CTRL_C)) this.interrupt();
      else this.receive(chunk, isOneKey(chunk));
    };
    stdin.removeAllListeners('keypress').on('data', onData);
    return (): void => {
      stdin.off('data', onData);
      for (const editor of editors) stdin.on('keypress', editor);
    };
  }

  private receive(bytes: Uint8Array, live: boolean): void {
    const { flags, debug } = this;
    const send = (): void =>
      deliver(debug.machine, flags.raw ? bytes : this.keyboard.translate(bytes), flags.pace, live);
    if (this.host) this.host.post(send);
    else send();
  }
}
