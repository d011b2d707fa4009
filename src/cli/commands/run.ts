import { within } from '../../core/errors.js';
import { parseTime } from '../../core/time.js';
import { Machine } from '../../machine/machine.js';
import { keepApart, readInput } from '../files.js';
import { loadProgram } from '../load.js';
import { OutputFile } from '../output-file.js';
import { parseSpeed, Session, sayStats } from '../session.js';

export interface RunFlags {
  rom?: string;
  tape?: string;
  punch?: string;
  speed?: string;
  stopAfter?: string;
  raw?: boolean;
  stats?: boolean;
}

export async function run(program: string | undefined, flags: RunFlags): Promise<void> {
  const speed = flags.speed === undefined ? undefined : parseSpeed(flags.speed);
  const stopAfter = flags.stopAfter === undefined ? undefined : parseTime(flags.stopAfter);
  const machine = within(
    { file: program ?? flags.rom },
    () =>
      new Machine({
        rom: flags.rom === undefined ? undefined : { image: loadProgram(flags.rom, 0) },
        program: program === undefined ? undefined : loadProgram(program),
      }),
  );
  if (flags.tape) machine.loadTape(readInput(flags.tape));
  if (flags.punch) keepApart(flags.punch, [program, flags.rom, flags.tape]);
  const punch = flags.punch === undefined ? undefined : new OutputFile(flags.punch);
  const stop = await new Session(machine, {
    console: 'teletype',
    raw: flags.raw,
    speed,
    stopAfter,
    menu: [
      { key: 'r', label: 'reset', act: () => machine.reset() },
      { key: 't', label: 'load a tape', question: 'Tape file:', act: (file) => machine.loadTape(readInput(file)) },
    ],
    afterSlice: (bytes) => punch?.write(bytes),
  }).run();
  punch?.close();
  if (flags.stats) sayStats(machine, stop);
}
