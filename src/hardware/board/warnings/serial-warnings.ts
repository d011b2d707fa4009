// Warnings about the 8251 and its line.

import { byteH, listOf } from '../../../core/text-format.js';
import { USART_CONTROL, USART_DATA } from '../../address-map.js';
import type { I8251, I8251Mishap } from '../../chips/i8251.js';
import { Command, encodeMode } from '../../chips/i8251-registers.js';
import { describeFormat, type SerialFormat } from '../../chips/serial/frame.js';
import type { FormatSource } from '../../devices/terminal.js';
import { BAUD_SETTINGS, baudOf } from '../baud-rate.js';
import type { Jumper } from '../jumpers.js';
import type { Warnings } from './warnings.js';

/** Over ten bits, a rate that is this far out moves the last sample out of its bit. */
const TOLERANCE = 0.045;

/** The jumper that takes each clock from the far end, and the pin that it comes by. */
const EXTERNAL_CLOCKS = { out: ['32-33', 'J3-14'], in: ['36-39', 'J3-22'] } as const;

function describe(format: SerialFormat): string {
  return `${baudOf(format.bitTicks)} baud, ${format.stopBits === 0 ? 'synchronous' : describeFormat(format)}`;
}

/** Explains why serial data is stuck, lost or garbled. */
export class SerialWarnings {
  /** How whatever is on J3 sends and receives. */
  farEnd: FormatSource = () => undefined;

  constructor(
    private readonly usart: I8251,
    private readonly jumpers: ReadonlySet<Jumper>,
    private readonly warnings: Warnings,
  ) {
    usart.mishaps.listen((mishap) => this.explain(mishap));
  }

  /** Call before each read of a character. */
  receiving(): void {
    this.warnings.resume();
    this.compare('in', false);
  }

  /** Call before each read of the status. */
  polling(): void {
    if (this.warnsAtPolls) this.wronglySynchronous();
  }

  get warnsAtPolls(): boolean {
    const { mode, state } = this.usart;
    return mode?.externalSync === true && state.command !== 0;
  }

  /** Call before each control write. The chip itself reports a reset, and TxEN going off. */
  controlling(command: number): void {
    const { usart, jumpers, warnings } = this;
    const { expecting, txFull, command: before } = usart.state;
    if (expecting !== 'command' || !txFull || !(before & command & Command.TxEN) || command & Command.IR) return;
    if (jumpers.has('27-29') && before & ~command & Command.RTS) {
      warnings.raise('serial-setup', () => [
        "RTS was cleared with a byte still in the 8251's buffer; jumper 27-29 loops it to CTS, so that byte is stranded",
        'Wait for TxE, bit 2 of the status',
      ]);
    } else if (usart.cts.level) {
      warnings.raise('serial-setup', () => [
        `command ${byteH(command)} was written while a byte waited to be sent; the first 8251 is reported to keep both in one buffer, and so to lose the byte`,
        'Wait for TxRDY, bit 0 of the status, before a command',
      ]);
    }
  }

  sending(): void {
    if (this.usart.mode?.synchronous && this.wronglySynchronous()) return;
    const obstacle = this.obstacle();
    if (obstacle) {
      this.warnings.raise('cannot-send', () => obstacle, obstacle[0]);
      return;
    }
    if (!this.usart.mode?.synchronous && this.usart.state.mode < 0x40) {
      const cause = `the 8251's mode instruction ${byteH(this.usart.state.mode)} has an invalid number of stop bits`;
      this.warnings.raise(
        'serial-setup',
        () => [
          cause,
          `Write ${byteH(this.usart.state.mode | 0x40)} for one stop bit, or ${byteH(this.usart.state.mode | 0xc0)} for two`,
        ],
        'stop bits',
      );
    }
    this.compare('out', false);
  }

  /** `garbled` tells that a character has come through with a framing or parity error. */
  compare(direction: 'in' | 'out', garbled: boolean): void {
    const ours = direction === 'out' ? this.usart.txFormat : this.usart.rxFormat;
    const theirs = this.farEnd(direction === 'out' ? 'receive' : 'send');
    if (!ours || !theirs) return;
    if (ours.stopBits === 0 && this.wronglySynchronous()) return;
    const agrees = Math.abs(ours.bitTicks / theirs.bitTicks - 1) < TOLERANCE;
    if (agrees && !(garbled && describeFormat(ours) !== describeFormat(theirs))) return;
    const cause = `the 8251 ${direction === 'out' ? 'sends' : 'listens'} at ${describe(ours)}, but the far end is at ${describe(theirs)}`;
    const fix = this.matchingAdvice(direction, ours, theirs, agrees);
    this.warnings.raise('baud-mismatch', () => [cause, fix], `${describe(ours)} ${describe(theirs)}`);
  }

  /** Returns false if the far end is synchronous too, or there is none. */
  private wronglySynchronous(): boolean {
    const { mode, syncs } = this.usart.state;
    if (!this.farEnd('receive')?.stopBits) return false;
    const taken = `a synchronous mode word, and ${listOf(syncs.map(byteH), 'and')} as sync characters`;
    const explain = (): [string, string] =>
      mode === Command.IR
        ? [
            `the 8251 was waiting for its mode, so it took the first 40H not as a reset but as ${taken}`,
            'Write 00H three times before 40H, which resets it from any state; after power-on the mode alone will do',
          ]
        : [
            `the 8251 took ${byteH(mode)} as ${taken}, but the far end is asynchronous`,
            'Make bits 1 and 0 of the mode 10 (clock / 16) or 11 (clock / 64), as in 4EH or CFH',
          ];
    this.warnings.raise('serial-setup', explain, 'synchronous');
    return true;
  }

  private obstacle(): [cause: string, fix: string] | undefined {
    const { usart, jumpers } = this;
    const { command, mode } = usart.state;
    const stuck = (why: string, fix: string): [string, string] => [`a byte was written to the 8251, but ${why}`, fix];
    if (!usart.mode)
      return stuck(
        'it has had no mode instruction',
        `Write a mode to port ${byteH(USART_CONTROL)}, such as CFH (clock / 64) or 4EH (clock / 16), and then the command 27H`,
      );
    if (command === 0) {
      return stuck(
        `it has had no command since mode ${byteH(mode)}`,
        `Write the command 27H to port ${byteH(USART_CONTROL)}. To set a mode twice, write 00H 00H 00H 40H first`,
      );
    }
    if (!(command & Command.TxEN))
      return usart.mode.synchronous
        ? undefined
        : stuck(
            'TxEN is off',
            `Set bit 0 of the command: write ${byteH(command | Command.TxEN | Command.RTS)} to port ${byteH(USART_CONTROL)}`,
          );
    if (!usart.cts.level) return stuck('CTS is off, so it is not sent', this.ctsAdvice());
    if (!usart.txFormat)
      return stuck(
        'it has no transmit clock',
        `Fit 33-34 and a baud jumper, or 32-33${jumpers.has('25-26') ? ' in place of 25-26' : ''} with a clock on J3-14`,
      );
    return jumpers.has('1-2') || jumpers.has('2-3')
      ? undefined
      : stuck('TxD leads nowhere', 'Fit jumper 1-2 for the current loop, or 2-3 for RS232');
  }

  /** The mode instruction, and if need be the jumpers, that would suit the far end. */
  private matchingAdvice(
    direction: 'in' | 'out',
    ours: SerialFormat,
    theirs: SerialFormat,
    ratesAgree: boolean,
  ): string {
    const { mode, state } = this.usart;
    const factor = mode?.factor ?? 1;
    if (ratesAgree)
      return `Write the mode ${byteH(encodeMode(theirs, factor))} in place of ${byteH(state.mode)}, or change the far end`;
    const suits = (other: number): boolean =>
      Math.abs(((ours.bitTicks / factor) * other) / theirs.bitTicks - 1) < TOLERANCE;
    const better = [16, 64].find(suits);
    if (better)
      return `Write the mode ${byteH((state.mode & ~3) | (better === 16 ? 2 : 3))} (clock / ${better}) in place of ${byteH(state.mode)}`;
    const setting = BAUD_SETTINGS.find(
      (one) => one.factor === factor && Math.abs(one.baud / baudOf(theirs.bitTicks) - 1) < TOLERANCE,
    );
    const farEnd = `set the far end to ${baudOf(ours.bitTicks)} baud`;
    const [jumper, pin] = EXTERNAL_CLOCKS[direction];
    if (this.jumpers.has(jumper))
      return `Make the clock on ${pin} ${Math.round(baudOf(theirs.bitTicks) * factor)} Hz, or ${farEnd}`;
    if (!setting) return `No jumper gives that rate at clock / ${factor}, so ${farEnd}`;
    return `Fit ${listOf(setting.jumpers, 'and')} as the only baud jumpers, as serial: { baud: ${setting.baud}, factor: ${factor} } does, or ${farEnd}`;
  }

  private ctsAdvice(): string {
    if (this.jumpers.has('27-29'))
      return `Set RTS, which jumper 27-29 loops to CTS: write the command ${byteH(this.usart.state.command | Command.RTS)} to port ${byteH(USART_CONTROL)}`;
    if (this.jumpers.has('27-28')) return 'Have the far end raise J3-7, or fit 27-29 in place of 27-28';
    return 'Fit jumper 27-29 or 27-28';
  }

  private explain(mishap: I8251Mishap): void {
    const { warnings } = this;
    if (mishap === 'overrun') {
      const cause = 'overrun: a character reached the 8251 before the last was read, and replaced it';
      const other = this.jumpers.has('16-17') ? '' : ', or by interrupt (jumper 16-17 in place of 15-16)';
      warnings.raise('overrun', () => [cause, `Read port ${byteH(USART_DATA)} more often${other}`], 'receiver');
    } else if (mishap === 'overwritten') {
      // A cannot-send warning has already explained why the last byte is still there.
      if (this.obstacle()) return;
      warnings.raise('overrun', () => [
        'a byte was written to the 8251 over one that was not yet sent',
        `Before each OUT, wait for TxRDY with IN 0${byteH(USART_CONTROL)}, ANI 1 and JZ back`,
      ]);
    } else if (mishap === 'disabled-while-sending' || mishap === 'reset-while-sending') {
      warnings.raise('serial-setup', () => [
        mishap === 'reset-while-sending'
          ? 'the 8251 was given an internal reset while it had a character to send, which is lost'
          : 'TxEN was cleared while the 8251 was sending, which can cut a character short',
        'Wait for TxE, bit 2 of the status',
      ]);
    } else {
      this.compare('in', true);
    }
  }
}
