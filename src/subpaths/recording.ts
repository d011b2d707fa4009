// `sbc80/recording`: traces, waveforms, coverage and profiles of a run. Every name here is a promise to users.

export { Coverage } from '../tools/trace/coverage.js';
export { cycleTrace, instructionTrace } from '../tools/trace/instruction-trace.js';
export { Profile } from '../tools/trace/profile.js';
export { type Recorder, runRecorded } from '../tools/trace/recorder.js';
export type { SignalGroup } from '../tools/trace/signal-probe.js';
export { vcdRecorder } from '../tools/trace/vcd-recorder.js';
