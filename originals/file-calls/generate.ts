// Makes a sequence from a seed: the usual ways to use a file, mixed with single calls in any order.

import { EX, NAME, RC, READ_ONLY, S2 } from '../../src/formats/disks/cpm-directory.js';
import { Dice, when } from '../dice.js';
import type { Sequence, StartingFile, Step } from './sequence.js';
import * as bdos from './sequence.js';

const NAMES: readonly string[] = ['LOG.TXT', 'ONE.DAT', 'ONE.TXT', 'T', 'TWO.DAT'];
const PATTERNS: readonly string[] = ['????????.???', '????????.DAT', 'ONE.???', 'T??.???'];
/** The ends of a block, an extent and a directory entry. */
const EDGES: readonly number[] = [0, 16, 32, 128, 256, 384, 512];
const WILD = 0x3f;

export function generateSequence(seed: number): Sequence {
  return new Generator(new Dice(seed)).sequence();
}

class Generator {
  /** Each sequence has its own habits, so that its calls meet in a few files. */
  private readonly names: string[];
  private readonly usesDrives: boolean;
  private readonly usesUsers: boolean;
  private readonly usesReadOnly: boolean;
  private readonly usesSubmit: boolean;
  private readonly isCareless: boolean;

  constructor(private readonly dice: Dice) {
    this.names = dice.several(1, 4, () => dice.pick(NAMES));
    this.usesDrives = dice.chance(40);
    this.usesUsers = dice.chance(30);
    this.usesReadOnly = dice.chance(25);
    this.usesSubmit = !this.usesDrives && dice.chance(15);
    this.isCareless = dice.chance(60);
    if (this.usesSubmit) this.names.push('$$$.SUB');
  }

  sequence(): Sequence {
    const files = [...this.filesOn(0), ...(this.usesDrives ? this.filesOn(1) : [])];
    const names = Array.from({ length: bdos.FCB_COUNT }, (_, fcb) => this.name(fcb));
    return { files, steps: [...names, ...this.dice.several(8, 30, () => this.steps()).flat()] };
  }

  private filesOn(drive: number): StartingFile[] {
    const { dice } = this;
    // The CCP would run a $$$.SUB that it found.
    const names = NAMES.filter((name) => this.names.includes(name) && dice.chance(60));
    return names.map((name) => ({
      drive,
      name,
      size: Math.max(0, this.nearbyRecord() * bdos.RECORD_BYTES - (dice.chance(50) ? dice.between(1, 127) : 0)),
      readOnly: this.usesReadOnly && dice.chance(20),
    }));
  }

  private steps(): Step[] {
    const { dice } = this;
    const fcb = dice.between(0, bdos.FCB_COUNT - 1);
    const open = (): Step[] => [this.name(fcb), call(bdos.OPEN, fcb)];
    const close = (): Step[] => (this.isCareless && dice.chance(40) ? [] : [call(bdos.CLOSE, fcb)]);
    const transfers = (): Step[] => dice.several(1, 5, () => this.transfer(fcb)).flat();
    return dice.oneOf<Step[]>(
      [10, () => [this.name(fcb), call(bdos.DELETE, fcb), call(bdos.MAKE, fcb), ...transfers(), ...close()]],
      [14, () => [...open(), ...transfers(), ...close()]],
      [4, () => [...open(), call(bdos.SIZE, fcb), call(bdos.WRITE_RANDOM, fcb), ...close()]],
      [5, () => [...open(), ...this.changeCount(fcb), call(bdos.CLOSE, fcb), call(bdos.SIZE, fcb)]],
      [3, () => [this.name(fcb), this.extent(fcb), call(dice.pick([bdos.OPEN, bdos.MAKE]), fcb), ...transfers()]],
      [6, () => this.search(fcb)],
      [3, () => [this.name(fcb, 10), { kind: 'rename', fcb, name: dice.pick(NAMES) }, this.name(fcb)]],
      [3, () => [this.name(fcb, 30), call(dice.pick([bdos.DELETE, bdos.SIZE, bdos.OPEN]), fcb)]],
      [3, () => [this.name(fcb), ...dice.several(0, 2, () => this.attribute(fcb)), call(bdos.ATTRIBUTES, fcb)]],
      [10, () => [this.system()]],
      [when(this.isCareless, 25), transfers],
      [when(this.isCareless, 25), () => [this.anyStep(fcb)]],
    );
  }

  private transfer(fcb: number): Step[] {
    const { dice } = this;
    const atRandom = (code: number): Step[] => [this.seek(fcb), call(code, fcb)];
    const times = (): number => (dice.chance(75) ? dice.between(1, 20) : Math.min(260, this.nearbyRecord() + 1));
    return dice.oneOf<Step[]>(
      [4, () => [call(bdos.READ, fcb, times())]],
      [4, () => [call(bdos.WRITE, fcb, times())]],
      [5, () => atRandom(bdos.READ_RANDOM)],
      [4, () => atRandom(bdos.WRITE_RANDOM)],
      [2, () => atRandom(bdos.WRITE_ZERO_FILL)],
      [2, () => [call(bdos.SET_RANDOM, fcb), call(dice.pick([bdos.READ_RANDOM, bdos.WRITE_RANDOM]), fcb)]],
      [1, () => [call(bdos.SIZE, fcb)]],
    );
  }

  private anyStep(fcb: number): Step {
    const { dice } = this;
    const codes = [bdos.OPEN, bdos.CLOSE, bdos.CLOSE, bdos.SEARCH, bdos.NEXT, bdos.DELETE, bdos.MAKE, bdos.ATTRIBUTES];
    return dice.oneOf<Step>(
      [12, () => call(dice.pick(codes), fcb)],
      [2, () => this.name(fcb)],
      [1, () => ({ kind: 'retitle', fcb, name: dice.pick(this.names) })],
      [2, () => ({ kind: 'copy', fcb, from: dice.between(0, bdos.FCB_COUNT - 1) })],
      [2, () => set(fcb, bdos.CR, dice.pick([0, 0, 1, 15, 16, 127, 128]))],
      [1, () => this.extent(fcb)],
      [1, () => set(fcb, S2, 0)],
      [1, () => this.attribute(fcb)],
    );
  }

  /** Clearing S2 makes a close write the FCB to the directory. */
  private changeCount(fcb: number): Step[] {
    const { dice } = this;
    const change: Step = dice.chance(60)
      ? { kind: 'add', fcb, at: RC, amount: dice.pick([-1, -1, -2, 1]) }
      : set(fcb, RC, dice.pick([0, 1, 16, 17, 128]));
    return [change, set(fcb, S2, 0)];
  }

  private search(fcb: number): Step[] {
    const { dice } = this;
    const choice = dice.oneOf<Step[]>(
      [4, () => []],
      [2, () => [this.extent(fcb)]],
      [2, () => [set(fcb, EX, WILD)]],
      [2, () => [set(fcb, EX, WILD, 0, WILD)]],
      [2, () => [set(fcb, 0, WILD)]],
    );
    const others = [bdos.OPEN, bdos.READ, bdos.READ_RANDOM, bdos.SIZE];
    const between = dice.chance(20) ? [call(dice.pick(others), (fcb + 1) % bdos.FCB_COUNT)] : [];
    const calls = [call(bdos.SEARCH, fcb), ...between, call(bdos.NEXT, fcb, dice.between(1, 10))];
    return [this.name(fcb, 60), ...choice, ...calls, this.name(fcb)];
  }

  private system(): Step {
    const { dice } = this;
    const questions = [bdos.LOGIN_VECTOR, bdos.CURRENT_DRIVE, bdos.READ_ONLY_VECTOR, bdos.ALLOCATION, bdos.PARAMETERS];
    const [code, de] = dice.oneOf<[number, number]>(
      [16, () => [dice.pick(questions), 0]],
      [4, () => [bdos.SET_DMA, dice.pick(bdos.BUFFERS)]],
      [4, () => [bdos.RESET, 0]],
      [1, () => [dice.pick([12, 38, 39, 41]), 0]],
      [when(!this.usesSubmit, 4), () => [bdos.RESET_DRIVE, dice.between(0, 7)]],
      [when(this.usesDrives, 16), () => [bdos.SELECT, dice.chance(2) ? 16 : dice.between(0, bdos.DRIVE_COUNT - 1)]],
      [when(this.usesUsers, 24), () => [bdos.USER, dice.pick([0, 0, 1, 15, 0x21, 0xff])]],
      [when(this.usesReadOnly, 4), () => [bdos.PROTECT, 0]],
    );
    return { kind: 'system', code, de };
  }

  private name(fcb: number, percentWild = 0): Step {
    const { dice } = this;
    const drive = dice.between(0, this.usesDrives ? bdos.DRIVE_COUNT : 1);
    return { kind: 'name', fcb, drive, name: dice.pick(dice.chance(percentWild) ? PATTERNS : this.names) };
  }

  /** Each attribute is the top bit of a letter of the name. */
  private attribute(fcb: number): Step {
    const places = [NAME, NAME + 3, READ_ONLY + 1, READ_ONLY + 2];
    const at = this.usesReadOnly && this.dice.chance(50) ? READ_ONLY : this.dice.pick(places);
    return { kind: 'add', fcb, at, amount: 0x80 };
  }

  private extent(fcb: number): Step {
    return set(fcb, EX, this.dice.pick([0, 1, 1, 2, 2, 3, 4, 31]));
  }

  private seek(fcb: number): Step {
    const { dice } = this;
    const record = dice.oneOf(
      [90, () => this.nearbyRecord()],
      [6, () => dice.between(4094, 4097)],
      [1, () => dice.between(0xfffe, 0x10001)],
    );
    return set(fcb, bdos.R0, record & 0xff, (record >> 8) & 0xff, record >> 16);
  }

  private nearbyRecord(): number {
    const { dice } = this;
    return dice.oneOf(
      [4, () => dice.between(0, 20)],
      [4, () => Math.max(0, dice.pick(EDGES) + dice.between(-2, 1))],
      [2, () => dice.between(0, 600)],
    );
  }
}

function call(code: number, fcb: number, times = 1): Step {
  return { kind: 'call', code, fcb, times };
}

function set(fcb: number, at: number, ...bytes: number[]): Step {
  return { kind: 'set', fcb, at, bytes };
}
