// Runs one sequence on the real CP/M and on ours, a call at a time, up to the first difference.

import { bytesOf } from '../../src/core/bytes.js';
import { MAP, NAME } from '../../src/formats/disks/cpm-directory.js';
import type { Diskette } from '../../src/formats/disks/diskette.js';
import type { Answer, Difference } from './differences.js';
import { answerOf, compareAnswers, compareFiles, STOPPED } from './differences.js';
import { Exceptions } from './exceptions.js';
import { OurSystem } from './our-system.js';
import { RealSystem } from './real-system.js';
import type { Sequence, Step } from './sequence.js';
import * as bdos from './sequence.js';

export interface Outcome {
  difference?: Difference;
  /** How many calls were compared. */
  calls: number;
  /** The exception for each call that was left out. */
  leftOut: string[];
  /** How the sequence ended, if that was before its last step. */
  cutShort?: string;
}

const DAMAGED = 'CP/M damaging its own directory';

export function tryOut(cpm: Diskette, sequence: Sequence): Outcome {
  const trial = new Trial(cpm, sequence);
  const stepsDone = trial.run();
  if (trial.outcome.cutShort !== DAMAGED) return trial.outcome;
  // The files are compared as they were before that step.
  return { ...tryOut(cpm, { ...sequence, steps: sequence.steps.slice(0, stepsDone) }), cutShort: DAMAGED };
}

class Trial {
  readonly outcome: Outcome = { calls: 0, leftOut: [] };
  private readonly real: RealSystem;
  private readonly ours: OurSystem;
  private readonly exceptions: Exceptions;

  constructor(
    cpm: Diskette,
    private readonly sequence: Sequence,
  ) {
    this.real = new RealSystem(cpm, sequence.files);
    this.ours = new OurSystem(sequence.files);
    this.exceptions = new Exceptions(this.real, sequence.files);
  }

  /** Gives the number of steps that were finished. */
  run(): number {
    for (let fcb = 0; fcb < bdos.FCB_COUNT; fcb++) this.take({ kind: 'name', fcb, drive: 0, name: 'NONE' });
    let done = 0;
    for (const step of this.sequence.steps) {
      this.take(step);
      if (this.hasEnded) break;
      done++;
    }
    const ourFiles = this.ours.finish();
    if (this.outcome.cutShort !== DAMAGED)
      this.outcome.difference ??= compareFiles(this.real.finish(), ourFiles, this.exceptions.allowances);
    return done;
  }

  private get hasEnded(): boolean {
    return this.outcome.difference !== undefined || this.outcome.cutShort !== undefined;
  }

  private take(step: Step): void {
    if (step.kind === 'system') {
      this.call(step.code, step.de);
      this.exceptions.noteSystemCall(step.code, step.de);
      return;
    }
    const address = addressOf(step.fcb);
    switch (step.kind) {
      case 'call':
        for (let n = 0; n < step.times && !this.hasEnded; n++) if (!this.callOnFcb(step.code, step.fcb)) break;
        return;
      case 'rename':
        this.write(address + MAP + NAME, nameBytes(step.name));
        this.callOnFcb(bdos.RENAME, step.fcb);
        // The new name is where the numbers of the blocks belong.
        this.write(address + MAP, new Uint8Array(bdos.CR - MAP));
        break;
      case 'name':
        this.write(address, new Uint8Array(bdos.FCB_BYTES));
        this.write(address, [step.drive, ...nameBytes(step.name)]);
        break;
      case 'retitle':
        this.write(address + NAME, nameBytes(step.name));
        break;
      case 'set':
        this.write(address + step.at, step.bytes);
        break;
      case 'add':
        this.write(address + step.at, [Math.max(0, this.real.read(address + step.at, 1)[0] + step.amount) & 0xff]);
        break;
      case 'copy':
        for (const system of [this.real, this.ours])
          system.write(address, system.read(addressOf(step.from), bdos.FCB_BYTES));
        break;
    }
    this.exceptions.noteEdit(step.fcb, step.kind === 'copy' ? step.from : step.fcb);
  }

  /** False if the call was left out, or if it is one of several and would only fail again. */
  private callOnFcb(code: number, fcb: number): boolean {
    const before = this.exceptions.before(code, fcb);
    const exception = this.exceptions.against(before);
    if (exception !== undefined) {
      this.outcome.leftOut.push(exception);
      return false;
    }
    const record = this.nextRecord();
    const { result } = this.call(code, addressOf(fcb));
    const a = result === STOPPED ? 0xff : this.real.result;
    if (!this.exceptions.after(before, a, record)) this.outcome.cutShort = DAMAGED;
    return code === bdos.NEXT ? a !== 0xff : a === 0;
  }

  private nextRecord(): Uint8Array {
    return bdos.labelled(`${bdos.WRITTEN}${this.outcome.calls}`);
  }

  private call(code: number, de: number): Answer {
    for (const buffer of bdos.BUFFERS) this.write(buffer, this.nextRecord());
    this.outcome.calls++;
    const real = answerOf(this.real, code, de);
    this.outcome.difference = compareAnswers(code, real, answerOf(this.ours, code, de));
    if (real.result === STOPPED) this.outcome.cutShort = STOPPED;
    return real;
  }

  private write(address: number, bytes: ArrayLike<number>): void {
    this.real.write(address, bytes);
    this.ours.write(address, bytes);
  }
}

function addressOf(fcb: number): number {
  return bdos.FCBS + fcb * bdos.FCB_BYTES;
}

/** The name may have a ? in it. */
function nameBytes(name: string): Uint8Array {
  const [stem, type = ''] = name.split('.');
  return bytesOf(stem.padEnd(8) + type.padEnd(3));
}
