// `sbc80/remote`: a real board, through its monitor. Every name here is a promise to users.

export { type Comparison, compareWithTwin, formatComparison } from '../tools/remote/compare.js';
export { loadRemoteMemory, type Progress, readRemoteMemory } from '../tools/remote/memory-transfer.js';
export { MonitorClient } from '../tools/remote/monitor-client.js';
export { type RemoteScenarioOptions, runRemoteScenario } from '../tools/remote/remote-scenario.js';
export { RemoteError, type SerialLine } from '../tools/remote/serial-line.js';
export { twinLine } from '../tools/remote/twin-line.js';
