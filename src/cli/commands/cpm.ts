// `sbc80 cpm`.
import { within } from '../../core/errors.js';
import { NEVER } from '../../core/scheduler.js';
import { parseTime } from '../../core/time.js';
import { CpmMachine } from '../../cpm/cpm-machine.js';
import type { Engine } from '../../fast/fast-path.js';
import { readInput } from '../files/reading.js';
import { ConsoleSession, sayStats } from '../running/console-session.js';

export interface CpmFlags {
  stats?: boolean;
  raw?: boolean;
  engine?: Engine;
  stopAfter?: string;
}

export async function cpm(file: string, flags: CpmFlags): Promise<void> {
  const stopAfter = flags.stopAfter === undefined ? undefined : parseTime(flags.stopAfter);
  const machine = within({ file }, () => new CpmMachine(readInput(file), { engine: flags.engine }));
  const session = new ConsoleSession(machine, {
    console: 'crt',
    raw: flags.raw,
    speed: NEVER,
    stopAfter,
    endsOnHalt: true,
  });
  const stop = await session.run().catch((error: unknown) => {
    session.flush();
    return within({ file }, () => {
      throw error;
    });
  });
  if (flags.stats) sayStats(machine, stop);
}
