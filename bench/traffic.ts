import { readFileSync } from 'node:fs';
import { randomBytes } from '../src/core/random.js';
import type { SerialFormat } from '../src/hardware/chips/serial/frame.js';
import { frameTicks } from '../src/hardware/chips/serial/frame.js';
import type { Terminal } from '../src/hardware/devices/terminal.js';
import { assemble, Machine, milliseconds } from '../src/index.js';

/** The example answers CR with two characters, which a full line has no room for. */
const PATTERN = randomBytes(1976, 9973).filter((byte) => byte !== 0x0d);

/** The serial-echo example, with its line kept full both ways at 9600 baud. */
export class Traffic {
  sent = 0;
  echoed = 0;
  wrong = 0;
  warnings = 0;
  private readonly machine = new Machine({
    program: assemble(readFileSync(new URL('../examples/serial-echo/echo.asm', import.meta.url))),
    serial: { interface: 'rs232', baud: 9600 },
    interrupts: ['rxrdy'],
  });
  private sending = false;
  private readonly sendNext: () => void;

  constructor() {
    const { machine } = this;
    const terminal = machine.internals.terminal as Terminal;
    machine.warnings.listen(() => this.warnings++);
    machine.run();
    machine.output.listen((byte) => {
      if (byte !== PATTERN[this.echoed++ % PATTERN.length]) this.wrong++;
    });
    const gap = frameTicks(terminal.format('send') as SerialFormat) + 1;
    const timer = machine.internals.board.circuit.timer('traffic', () => this.sending && this.sendNext());
    this.sendNext = (): void => {
      terminal.send(PATTERN[this.sent++ % PATTERN.length]);
      timer.start(gap);
    };
  }

  /** Sends for this long, and waits for the last echo. */
  run(seconds: number): void {
    this.sending = true;
    this.sendNext();
    this.machine.run({ until: this.machine.now + milliseconds(1000 * seconds) });
    this.sending = false;
    this.machine.run();
  }
}
