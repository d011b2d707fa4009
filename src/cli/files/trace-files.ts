// Opens the files of --trace, --vcd, --coverage and --profile.

import { InputError } from '../../core/errors.js';
import { listOf, quote } from '../../core/text-format.js';
import type { Machine } from '../../machine/machine.js';
import type { Symbols } from '../../tools/symbols/symbols.js';
import { Coverage } from '../../tools/trace/coverage.js';
import { cycleTrace, instructionTrace } from '../../tools/trace/instruction-trace.js';
import { Profile } from '../../tools/trace/profile.js';
import type { Recorder } from '../../tools/trace/recorder.js';
import { SIGNAL_GROUPS, type SignalGroup } from '../../tools/trace/signal-probe.js';
import { vcdRecorder } from '../../tools/trace/vcd-recorder.js';
import type { Output, OutputPlan } from './output-plan.js';
import type { StreamedFile } from './streamed-file.js';

export interface TraceFlags {
  trace?: string;
  traceKind?: 'instructions' | 'cycles';
  vcd?: string;
  vcdSignals?: string;
  coverage?: string;
  profile?: string;
}

function signalGroups(names: string | undefined): readonly SignalGroup[] {
  return (
    names?.split(',').map((name) => {
      const group = SIGNAL_GROUPS.find((candidate) => candidate === name.trim());
      if (!group)
        throw new InputError(`${quote(name)} is not a group of signals; they are ${listOf(SIGNAL_GROUPS, 'and')}`);
      return group;
    }) ?? SIGNAL_GROUPS
  );
}

/** The files that `sbc80 run` writes about a run. Traces are streamed, and the two summaries are written at the end. */
export class TraceFiles {
  readonly recorders: Recorder[] = [];
  private readonly files: { file: StreamedFile; summary?(): string }[] = [];

  constructor(plan: OutputPlan, machine: Machine, symbols: Symbols, flags: TraceFlags) {
    const { recorders } = this;
    const groups = signalGroups(flags.vcdSignals);
    if (flags.coverage !== undefined && symbols.code.size === 0)
      throw new InputError('--coverage counts source lines, so give the program or the ROM as .asm');
    const open = (kind: Output['kind'], summary?: () => string): ((text: string) => void) => {
      const file = plan.stream(kind);
      if (file) this.files.push({ file, summary });
      return (text) => file?.append(text);
    };
    if (flags.coverage !== undefined) {
      const coverage = new Coverage();
      open('coverage', () => coverage.lcov());
      recorders.push(coverage.recorder(machine, symbols));
    }
    if (flags.profile !== undefined) {
      const profile = new Profile(machine, symbols);
      open('profile', () => profile.report());
      recorders.push(profile);
    }
    if (flags.trace !== undefined) {
      const write = open('trace');
      recorders.push(flags.traceKind === 'cycles' ? cycleTrace(write) : instructionTrace(machine, symbols, write));
    }
    if (flags.vcd !== undefined) recorders.push(vcdRecorder(machine, groups, open('waveforms')));
  }

  flush(): void {
    for (const { file } of this.files) file.flush();
  }

  close(): void {
    for (const { file, summary } of this.files) {
      file.append(summary?.() ?? '');
      file.close();
    }
  }
}

export function traceOutputs(flags: TraceFlags): Output[] {
  return [
    { file: flags.trace, kind: 'trace', option: '--trace' },
    { file: flags.vcd, kind: 'waveforms', option: '--vcd' },
    { file: flags.coverage, kind: 'coverage', option: '--coverage' },
    { file: flags.profile, kind: 'profile', option: '--profile' },
  ];
}
