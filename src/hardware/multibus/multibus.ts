// The Multibus: which card answers a cycle, its interrupt line, and other masters.
import { Circuit } from '../../core/circuit.js';
import { InputError } from '../../core/errors.js';
import { ADDRESS_SPACE } from '../../core/memory.js';
import { Emitter, type Signal } from '../../core/signal.js';
import { addressH, byteH, count, describeValue } from '../../core/text-format.js';
import type { DevicePanel } from '../devices/device.js';
import type { Card, CardRegisters, Master, Slot } from './card.js';
import { type Waits, waitsFor } from './wait-states.js';

export type Space = 'memory' | 'ports';

/** Addresses that a card answers. */
export interface Claim {
  card: Card;
  space: Space;
  base: number;
  size: number;
  waits: Waits;
  /** RAM and ROM are plain bytes, which the board keeps where the CPU can reach them quickly. */
  holds: 'ram' | 'rom' | CardRegisters;
  contents?: Uint8Array;
}

/** Where the bytes of RAM and ROM cards are kept. */
export interface CardStorage {
  readCard(address: number): number;
  writeCard(address: number, data: number): void;
  /** Whether the CPU sees the board's own memory here, in place of the bus. */
  isOnBoard(address: number): boolean;
}

export interface BusOptions {
  /** Jumper 52-53. */
  acceptsAack: boolean;
  bclk: boolean;
  cclk: boolean;
  warn(cause: string, mend: string): void;
}

/** BCLK/ and CCLK/ are half the crystal's frequency. */
const CLOCK_TICKS = 2;

/** The system bus, in an SBC 604 card cage (manual chapters 5 and 6). */
export class Multibus {
  readonly cards: Card[] = [];
  readonly claims: Claim[] = [];
  readonly masters: Card[] = [];
  readonly panels: { card: Card; panel: DevicePanel }[] = [];
  /** INTR1/: true if any card requests an interrupt. */
  readonly intr: Signal;
  /** INIT/ has been asserted. */
  readonly initialized: Emitter<void> = new Emitter();
  /** Another master has made a transfer. */
  readonly transferred: Emitter<{ address: number; write: boolean }> = new Emitter();
  readonly changed: Emitter<Card> = new Emitter();
  /** `held`: the states for which BPRN will keep the CPU off the bus, before its next cycle. `lastInputs`: what each port last gave. */
  readonly state: { held: number; lastInputs: Uint8Array };
  storage!: CardStorage;
  /** While the CPU is stuck in a cycle: the tick at which it will end. */
  stuckUntil = 0;
  private readonly requests: Signal[] = [];

  constructor(
    private readonly circuit: Circuit,
    readonly options: BusOptions,
  ) {
    this.intr = circuit.wire('INTR1');
    this.state = circuit.state({ held: 0, lastInputs: new Uint8Array(0x100) });
  }

  get canInterrupt(): boolean {
    return this.requests.length > 0;
  }

  plug(card: Card): void {
    this.cards.push(card);
    const panel = card.attach(this.slotFor(card, this.circuit.scope(`card${this.cards.length}`)));
    if (panel) this.panels.push({ card, panel });
  }

  /** The card that acknowledges a cycle. Where two overlap, the first in the cage does. */
  find(space: Space, address: number, cycle: 'read' | 'write'): Claim | undefined {
    return this.claims.find(({ space: its, base, size, holds }) => {
      const answers = holds === 'ram' || (holds === 'rom' ? cycle === 'read' : holds[cycle] !== undefined);
      return its === space && address >= base && address < base + size && answers;
    });
  }

  read({ card, space, holds, base }: Claim, address: number): number {
    if (typeof holds === 'string') return this.storage.readCard(address);
    if (!card.quietReads) this.circuit.touch();
    const data = (holds.read?.(address - base) ?? 0) & 0xff;
    if (space === 'ports' && !holds.latched) this.state.lastInputs[address] = data;
    return data;
  }

  /** What a card's port would most likely give now. A real read could change the card. */
  guessInput({ holds, base }: Claim, port: number): number {
    const isSafeToRead = typeof holds !== 'string' && holds.latched !== undefined;
    return isSafeToRead ? (holds.read?.(port - base) ?? 0) & 0xff : this.state.lastInputs[port];
  }

  write({ holds, base }: Claim, address: number, data: number): void {
    if (typeof holds === 'string') {
      this.storage.writeCard(address, data);
    } else if (holds.latched?.(address - base) !== data) {
      this.circuit.touch();
      holds.write?.(address - base, data);
    }
  }

  private slotFor(card: Card, circuit: Circuit): Slot {
    const { options } = this;
    const waits = waitsFor(card, options.acceptsAack);
    const claim = (space: Space, base: number, size: number, holds: Claim['holds'], contents?: Uint8Array): void => {
      const [end, name] = space === 'memory' ? [ADDRESS_SPACE, addressH] : [0x100, byteH];
      if (!Number.isInteger(base) || base < 0)
        throw new InputError(
          `the base of the ${card.name} must be a whole number from 0 up, not ${describeValue(base)}`,
        );
      if (!Number.isInteger(size) || size < 1)
        throw new InputError(
          `the size of the ${card.name} must be a whole number from 1 up, not ${describeValue(size)}`,
        );
      if (base + size > end) {
        throw new InputError(
          `the ${card.name} at ${name(base)} needs ${count(size, space === 'memory' ? 'byte' : 'port')}, and so runs past ${name(end - 1)}`,
        );
      }
      this.claims.push({ card, space, base, size, waits, holds, contents });
    };
    return {
      circuit,
      bclk: options.bclk ? CLOCK_TICKS : undefined,
      cclk: options.cclk ? CLOCK_TICKS : undefined,
      ram: (base, size) => claim('memory', base, size, 'ram'),
      rom: (base, contents) => claim('memory', base, contents.length, 'rom', contents),
      memory: (base, size, registers) => claim('memory', base, size, registers),
      ports: (base, size, registers) => claim('ports', base, size, registers),
      interruptLine: () => this.addRequest(circuit.wire(`interrupt${this.requests.length + 1}`)),
      master: () => this.addMaster(card),
      onInit: (reset) => this.initialized.listen(reset),
      init: () => this.initialized.emit(),
      changed: () => this.changed.emit(card),
      warn: options.warn,
    };
  }

  private addRequest(request: Signal): Signal {
    this.requests.push(request);
    request.watch(() => this.intr.set(this.requests.some(({ level }) => level)));
    return request;
  }

  private addMaster(card: Card): Master {
    const bus = this;
    this.masters.push(card);
    return {
      read(address: number): number | undefined {
        const claim = bus.seize(card, address, 'read');
        return claim && bus.read(claim, address);
      },
      write(address: number, data: number): boolean {
        const claim = bus.seize(card, address, 'write');
        if (claim) bus.write(claim, address, data);
        return claim !== undefined;
      },
      get delay(): number {
        return Math.max(0, bus.stuckUntil - bus.circuit.now);
      },
    };
  }

  /** The board's address drivers face out only, so another master finds nothing of the board's (3.2.2). */
  private seize(master: Card, address: number, cycle: 'read' | 'write'): Claim | undefined {
    const claim = this.find('memory', address, cycle);
    const onBoard = this.storage.isOnBoard(address);
    if (onBoard || !claim) {
      const what = onBoard ? "the board's own memory, which no other master can reach" : 'where no card answers';
      this.options.warn(
        `the ${master.name} tried to ${cycle} in page ${addressH(address & 0xff00)}, ${what}`,
        'Put its parameter block and buffer in a RAM card',
      );
    }
    this.state.held += claim?.waits.stolen ?? 0;
    this.circuit.touch();
    this.transferred.emit({ address, write: cycle === 'write' });
    return claim;
  }
}

/** A cage with no board, in which to try a card. */
export function emptyCage(): Multibus {
  return new Multibus(new Circuit(), { acceptsAack: false, bclk: true, cclk: true, warn: () => {} });
}
