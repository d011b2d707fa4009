import { closeSync, openSync, writeFileSync } from 'node:fs';
import { attempt, keepApart } from './files.js';
import { filesRead } from './load.js';

/** A file that is written as the run goes, so that what was written is there however the run ends. */
export class OutputFile {
  private readonly fd: number;
  private pending = '';

  constructor(private readonly file: string) {
    keepApart(file, filesRead);
    this.fd = attempt('write it', file, () => openSync(file, 'w'));
  }

  write(data: Uint8Array | string): void {
    if (data.length > 0) attempt('write it', this.file, () => writeFileSync(this.fd, data));
  }

  /** As `write`, but gathers small pieces until the next `flush`. */
  append(text: string): void {
    this.pending += text;
    if (this.pending.length > 0x10000) this.flush();
  }

  flush(): void {
    const text = this.pending;
    this.pending = '';
    this.write(text);
  }

  close(): void {
    this.flush();
    closeSync(this.fd);
  }
}
