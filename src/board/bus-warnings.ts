import { CycleStatus, StatusBit } from '../chips/i8080/bus.js';
import type { Opcode } from '../chips/i8080/opcodes.js';
import { addressH, byteH } from '../core/notation.js';
import type { Warnings } from './warnings.js';

/** A CPU that has run astray meets the same fault at each byte, so there the place is the 4 KB page. */
function placeOf(status: number, address: number): string | undefined {
  return status === CycleStatus.FETCH ? `page ${address >> 12}` : undefined;
}

function describeCycle(status: number, address: number): string {
  if (status & (StatusBit.INP | StatusBit.OUT))
    return `${status & StatusBit.INP ? 'an input from' : 'an output to'} port ${byteH(address & 0xff)}`;
  const kind = status === CycleStatus.FETCH ? 'fetch from' : status & StatusBit.WO ? 'read of' : 'write to';
  return `a ${status & StatusBit.STACK ? 'stack ' : ''}${kind} ${addressH(address)}`;
}

/** Explains the CPU's machine cycles that go wrong. */
export class BusWarnings {
  /** Whether the last opcode was fetched from nowhere. */
  astray = false;

  constructor(
    private readonly warnings: Warnings,
    private readonly failsafe: boolean,
  ) {}

  timeOut(status: number, address: number): void {
    const fetch = status === CycleStatus.FETCH;
    if (fetch && this.astray) return;
    this.astray ||= fetch;
    const result = this.failsafe
      ? 'so the bus timed out after 9 ms'
      : 'and with no failsafe time-out the CPU waits for ever';
    const mend =
      status & StatusBit.STACK
        ? 'Point SP into RAM, as with LXI SP,4000H'
        : status & (StatusBit.INP | StatusBit.OUT)
          ? "The board's ports are E4H-EFH; fit a card for any other"
          : "The board's RAM is 3C00H-3FFFH; fit a card for any other";
    this.warnings.raise(
      'bus-timeout',
      () => [`nothing answered ${describeCycle(status, address)}, ${result}`, mend],
      placeOf(status, address),
    );
  }

  romWrite(status: number, address: number, answered: boolean): void {
    const result = answered
      ? 'only a card hidden under it took the byte'
      : 'the write went to the Multibus and timed out';
    const mend = `Keep ${status & StatusBit.STACK ? 'the stack' : 'variables'} in RAM, at 3C00H-3FFFH`;
    this.warnings.raise('rom-write', () => [
      `${describeCycle(status, address)} is in the ROM range, so ${result}`,
      mend,
    ]);
  }

  emptySocket(socket: string, address: number): void {
    const cause = `the CPU is running at ${addressH(address)} in the empty socket ${socket}, where FFH reads as RST 7`;
    this.warnings.raise('empty-socket', () => [cause, `Fit a ROM in ${socket}, or find the jump that leads here`]);
  }

  /** Returns false if this place has been reported before. */
  unwritten(status: number, address: number): boolean {
    const cause = (): string =>
      `${describeCycle(status, address)} found RAM that was never written, and is random at power-on`;
    const mend =
      address === 0x3c3d
        ? 'RST 7 comes here: put a jump to the interrupt handler at 3C3DH'
        : 'Store a value there first';
    return this.warnings.raise('unwritten-ram', () => [cause(), mend], placeOf(status, address));
  }

  undocumented({ code, mnemonic }: Opcode): void {
    const cause = (): string => `${byteH(code)} is an undocumented opcode, which an 8080A runs as ${mnemonic}`;
    this.warnings.raise('undocumented-opcode', () => [
      cause(),
      `Write ${mnemonic}, or check that this is neither data nor 8085 or Z80 code`,
    ]);
  }

  endlessHalt(inte: boolean): void {
    this.warnings.raise('endless-halt', () =>
      inte
        ? [
            'no interrupt source is jumpered and enabled to end this halt, and nothing has driven J1-49',
            'Jumper a source, such as 16-17 for RxRDY, or drive J1-49, the external interrupt',
          ]
        : ['only a reset can end this halt, as interrupts are disabled', 'Put EI before it to wait for an interrupt'],
    );
  }
}
