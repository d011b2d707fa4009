// Intel's ASM80, LINK and LOCATE, run under ISIS-II on the disk system.

import { bytesOf, latin1 } from '../src/core/bytes.js';
import { addressH } from '../src/core/text-format.js';
import { milliseconds } from '../src/core/time.js';
import { openVolume } from '../src/formats/disks/volume.js';
import { readLocatedFile } from '../src/formats/objects/located-file.js';
import { diskSystem } from '../src/machine/config/disk-system.js';
import { Machine } from '../src/machine/machine.js';
import { type Answer, CODE_AT, DATA_AT, STACK_AT, type Tool, withCrLf } from './tool.js';
import type { ToolFolder } from './tool-folder.js';

/** In the machine's time, for one command. */
const PATIENCE = milliseconds(600_000);

export class IsisTools implements Tool {
  readonly dialect = 'intel';
  readonly links = true;
  private machine: Machine | undefined;
  private printed = '';

  constructor(private readonly tools: ToolFolder) {}

  build(program: readonly string[]): Answer {
    const machine = this.machine ?? this.boot();
    const [diskette] = machine.diskettes;
    const volume = (): ReturnType<typeof openVolume> => openVolume(diskette as NonNullable<typeof diskette>);
    for (const [n, text] of program.entries()) {
      volume().write(`M${n}.ASM`, bytesOf(withCrLf(text)));
      const said = this.command(`ASM80 M${n}.ASM MACROFILE NOPAGING NOSYMBOLS`);
      if (/NO ERRORS/.test(said)) continue;
      const listing = this.machine ? latin1(volume().read(`M${n}.LST`)) : '';
      return { error: /^[A-Z*].*/m.exec(listing.split('SOURCE STATEMENT')[1] ?? '')?.[0] ?? said };
    }
    const places = `CODE(${addressH(CODE_AT)}) DATA(${addressH(DATA_AT)}) STACK(${addressH(STACK_AT)})`;
    const objects = program.map((_, n) => `M${n}.OBJ`);
    const said = this.command(`LINK ${objects} TO A.LNK`) + this.command(`LOCATE A.LNK TO A.ABS ${places}`);
    const error = said.split(/[\r\n]+/).find((line) => !/^(-?(LINK|LOCATE) .*|ISIS-II OBJECT .*|-|)$/.test(line));
    return error === undefined ? { image: readLocatedFile(volume().read('A.ABS')) } : { error };
  }

  private boot(): Machine {
    const machine = new Machine({ ...diskSystem([this.tools.disketteWith('ASM80')]) });
    machine.output.listen((byte) => {
      this.printed += String.fromCharCode(byte & 0x7f);
    });
    machine.run({ until: PATIENCE });
    this.machine = machine;
    return machine;
  }

  /** What the command printed. If it does not come back to the prompt, the next program gets a fresh machine. */
  private command(line: string): string {
    const machine = this.machine ?? this.boot();
    this.printed = '';
    machine.type(`${line}\r`);
    machine.run({ until: machine.now + PATIENCE });
    if (this.printed.endsWith('-')) return this.printed;
    this.machine = undefined;
    return 'it did not end';
  }
}
