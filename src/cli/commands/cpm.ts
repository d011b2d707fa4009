// `sbc80 cpm`.

import { InputError, placed, within } from '../../core/errors.js';
import { NEVER } from '../../core/scheduler.js';
import { addressH } from '../../core/text-format.js';
import { parseTime } from '../../core/time.js';
import { CpmMachine } from '../../cpm/cpm-machine.js';
import { TPA } from '../../formats/images/com-file.js';
import { endAddress, lowestAddress } from '../../formats/images/image.js';
import type { Engine } from '../../hardware/fast/fast-path.js';
import { parseAddress } from '../../machine/config/program-files.js';
import { HostDrives } from '../files/cpm-drives.js';
import type { SourceFlags } from '../files/reading.js';
import { readProgram, sourceOptions } from '../files/reading.js';
import { ConsoleSession, sayStats } from '../running/console-session.js';

export interface CpmFlags extends SourceFlags {
  folder?: string;
  drive?: string[];
  bdos?: string;
  stats?: boolean;
  raw?: boolean;
  engine?: Engine;
  stopAfter?: string;
}

/** A program may also be HEX or source, so long as it starts where CP/M's do. */
function readCpmProgram(file: string, flags: SourceFlags): Uint8Array {
  const image = readProgram(file, { ...sourceOptions(flags), locate: { com: true } }, TPA);
  if (lowestAddress(image) < TPA)
    throw new InputError(`it has bytes at ${addressH(lowestAddress(image))}, and a CP/M program starts at 0100H`, {
      file,
    });
  const program = new Uint8Array(endAddress(image) - TPA);
  for (const { address, bytes } of image.segments) program.set(bytes, address - TPA);
  return program;
}

export async function cpm(file: string, tail: string[], flags: CpmFlags): Promise<void> {
  const stopAfter = flags.stopAfter === undefined ? undefined : parseTime(flags.stopAfter);
  const bdos = flags.bdos === undefined ? undefined : parseAddress(flags.bdos);
  const program = readCpmProgram(file, flags);
  const drives = new HostDrives(flags.folder ?? '.', flags.drive ?? []);
  drives.hearCommandTail(tail);
  const folderOf = drives.folderOf.bind(drives);
  const machine = within(
    { file },
    () => new CpmMachine(program, { engine: flags.engine, tail: tail.join(' '), folderOf, bdos }),
  );
  const session = new ConsoleSession(machine, {
    console: 'crt',
    raw: flags.raw,
    speed: NEVER,
    stopAfter,
    endsOnHalt: true,
    onKeys: (keys) => drives.hearKeys(keys),
  });
  try {
    const stop = await session.run();
    if (flags.stats) sayStats(machine, stop);
  } catch (error) {
    session.flush();
    throw placed(error, { file });
  } finally {
    drives.close();
  }
}
