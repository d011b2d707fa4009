// Records --vcd.
import { VcdWriter } from '../../formats/traces/vcd.js';
import type { Machine } from '../../machine/machine.js';
import type { Cycles } from '../../machine/observer.js';
import type { Recorder } from './recorder.js';
import type { SignalGroup } from './signal-probe.js';
import { SignalProbe } from './signal-probe.js';

export function vcdRecorder(machine: Machine, groups: readonly SignalGroup[], write: (text: string) => void): Recorder {
  const probe = new SignalProbe(machine, groups);
  const writer = new VcdWriter(probe.channels, write);
  const drain = (): void => probe.drain((tick, channel, value) => writer.change(tick, channel, value));
  const note = (cycles: Cycles): void => {
    probe.note(cycles);
    drain();
  };
  const flush = (): void => {
    drain();
    writer.mark(machine.now);
  };
  return { note: groups.includes('bus') ? note : undefined, flush };
}
