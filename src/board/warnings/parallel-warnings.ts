// Warnings about the 8255s.
import type { I8255, PpiMode } from '../../chips/i8255.js';
import { type ConnectorName, pinName } from '../../devices/pin-names.js';
import type { BoardPlan } from '../board-plan.js';
import { IO_PARTS, IO_SOCKETS, type IoSocket, socketsOf } from '../io-sockets.js';
import type { Jumper } from '../jumpers.js';
import type { Warnings } from './warnings.js';

const FIT_DRIVER = 'a driver such as a 7437';
const FIT_TERMINATOR = 'an SBC-901 or SBC-902 terminator';

/**
 * Compares how an 8255 is used with what is fitted around it. A mode word sets ports that the program may never touch,
 * so a wrong part is reported at the mode word, and a missing one only when its port is used.
 */
export class ParallelWarnings {
  private readonly sockets: IoSocket[];

  constructor(
    private readonly connector: ConnectorName,
    private readonly plan: BoardPlan,
    private readonly ppi: I8255,
    private readonly warnings: Warnings,
  ) {
    this.sockets = socketsOf(connector);
  }

  modeSet(): void {
    const { modeA, modeB, outputs } = this.ppi.mode;
    if (this.connector === 'J2' && modeA + modeB > 0) {
      this.warn('mode', 'ports 4 to 6 are wired for mode 0 alone', 'Use ports 1 and 2 for strobed transfers');
    }
    if (this.connector === 'J1' && (modeA > 0 || outputs & 0xff)) this.checkPort1();
    for (const socket of this.sockets)
      this.checkSocket(socket, this.plan.sockets[socket] !== undefined || this.carriesHandshakes(socket));
  }

  access(register: number, kind: 'read' | 'write'): void {
    if (register === 3) return;
    if (this.connector === 'J1' && register === 0) this.checkPort1();
    const { outputs, owned } = this.ppi.mode;
    const used = (0xff << (8 * register)) & (kind === 'read' ? ~outputs : outputs);
    const sockets = this.sockets.filter((socket) => IO_SOCKETS[socket].lines & used);
    // Half a port may be all that a design uses.
    const unused = (socket: IoSocket): boolean =>
      !this.plan.sockets[socket] && sockets.some((other) => this.plan.sockets[other]);
    if (register < 2 || owned === 0) for (const socket of sockets) this.checkSocket(socket, !unused(socket));
    if (kind === 'write' && used === 0 && !(register === 0 && this.ppi.mode.modeA === 2)) {
      this.writtenInput(`port ${this.portAt(register)}`);
    }
  }

  /** Bit set and reset. On a handshake's line it sets INTE, and is no write to the pin. */
  bitWritten(bit: number): void {
    const { outputs, owned } = this.ppi.mode;
    if (!(((outputs >> 16) | owned) & (1 << bit))) this.writtenInput(`port ${this.portAt(2)} bit ${bit}`);
  }

  fight(lines: number): void {
    const pin = pinName(this.connector, lines);
    const mend = 'Fit an open-collector driver such as a 7438, or a terminator if the pin is an input';
    this.warn('fight', `a driver on the board holds ${pin} high while a device pulls it low`, mend);
  }

  private portAt(register: number): number {
    return register + (this.connector === 'J1' ? 1 : 4);
  }

  private writtenInput(what: string): void {
    this.warn(
      `write ${what}`,
      `${what} is programmed as an input, so writing to it does nothing`,
      'Send the 8255 a mode word that makes it an output',
    );
  }

  private carriesHandshakes(socket: IoSocket): boolean {
    return (socket === 'A3' || socket === 'A4') && this.ppi.mode.owned !== 0;
  }

  private checkPort1(): void {
    const { use, jumper } = port1Needs(this.ppi.mode);
    if (this.plan.jumpers.has(jumper)) return;
    const fitted = (['40-41', '41-42', '41-43'] as const).find((other) => this.plan.jumpers.has(other));
    this.warn(
      `port 1 ${use}`,
      `port 1 is ${use}, but its 8226 drivers are not jumpered that way`,
      `Fit jumper ${jumper}${fitted ? ` in place of ${fitted}` : ''}`,
    );
  }

  /** With handshakes, A3 must hold a driver and A4 a terminator, whatever the spare bits are (4.2.3). */
  private checkSocket(socket: IoSocket, matters: boolean): void {
    const { lines, carries } = IO_SOCKETS[socket];
    const part = this.plan.sockets[socket];
    const kind = part && IO_PARTS[part].kind;
    const handshakes = this.carriesHandshakes(socket);
    const handshakeOutputs = socket === 'A3' ? lines : 0;
    const outputs = handshakes ? handshakeOutputs : this.ppi.mode.outputs & lines;
    if (!matters || (kind === 'driver' && outputs === lines) || (kind === 'terminator' && outputs === 0)) return;
    const use = handshakes
      ? `carry the handshake ${outputs ? 'outputs' : 'inputs'}`
      : `are ${describeDirection(outputs, lines)}`;
    const mend =
      outputs && outputs !== lines
        ? 'Program all of port 3 one way'
        : `Fit ${outputs ? FIT_DRIVER : FIT_TERMINATOR} at ${socket}, or change the mode word`;
    this.warn(
      `${socket} ${use}`,
      `${carries} ${use}, but socket ${socket} ${part ? `holds a ${part} ${kind}` : 'is empty'}`,
      mend,
    );
  }

  /** The place of such a fault is on the board, and not in the program. */
  private warn(place: string, cause: string, mend: string): void {
    this.warnings.raise('port-setup', () => [cause, mend], `${this.connector} ${place}`);
  }
}

function port1Needs({ modeA, outputs }: PpiMode): { use: string; jumper: Jumper } {
  if (modeA === 2) return { use: 'in mode 2', jumper: '41-43' };
  return outputs & 0xff ? { use: 'an output', jumper: '40-41' } : { use: 'an input', jumper: '41-42' };
}

function describeDirection(outputs: number, lines: number): string {
  if (outputs === lines) return 'outputs';
  return outputs === 0 ? 'inputs' : 'of both directions';
}
