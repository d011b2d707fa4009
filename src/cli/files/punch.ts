// The file of --punch. A tape holds whatever the firmware prints, so it has no signature to know it by.

import { sameBytes } from '../../core/bytes.js';
import type { Kind } from './file-identity.js';
import type { ExistingFile, Output, OutputPlan } from './output-plan.js';
import { existingFile, wrongKindError } from './output-plan.js';
import type { StreamedFile } from './streamed-file.js';

/** What firmware's output can look like, when no monitor has signed on before it. */
const POSSIBLE_TAPES: readonly Kind[] = ['text', 'data', 'binary', 'hex', 's-records', 'dump'];
const BYTES_COMPARED = 64;

/** An old file of those kinds counts as a tape if the new tape begins with the same bytes. Until then it is not touched. */
export class Punch {
  readonly output: Output & { file: string };
  private stream: StreamedFile | undefined;
  private unconfirmed: ExistingFile | undefined;
  private held: Uint8Array = new Uint8Array();

  /** `signsOn` tells that the tape will begin with a monitor's sign-on, as an earlier one then does too. */
  constructor(file: string, signsOn: boolean) {
    const alsoReplaces = ({ kind }: ExistingFile): boolean => !signsOn && POSSIBLE_TAPES.includes(kind);
    this.output = { file, kind: 'tape', option: '--punch', alsoReplaces };
  }

  open(plan: OutputPlan): void {
    const old = existingFile(this.output.file);
    this.unconfirmed = old?.kind === 'tape' ? undefined : old;
    this.stream = plan.stream('tape');
  }

  write(bytes: Uint8Array): void {
    if (!this.unconfirmed) {
      this.stream?.write(bytes);
      return;
    }
    this.held = Buffer.concat([this.held, bytes]);
    const start = this.unconfirmed.bytes.subarray(0, BYTES_COMPARED);
    if (!sameBytes(this.held.subarray(0, start.length), start.subarray(0, this.held.length)))
      throw wrongKindError(this.output, this.unconfirmed.kind);
    if (this.held.length < start.length) return;
    this.unconfirmed = undefined;
    this.stream?.write(this.held);
  }

  close(): void {
    if (this.unconfirmed) throw wrongKindError(this.output, this.unconfirmed.kind);
    this.stream?.close();
  }
}
