// The settings that suit what the firmware has been seen to do, each with its evidence.

import { byteH } from '../../core/text-format.js';
import { milliseconds } from '../../core/time.js';
import { IO_SOCKET_NAMES, IO_SOCKETS } from '../../hardware/board/io-sockets.js';
import { decodeMode } from '../../hardware/chips/i8251-registers.js';
import { decodePpiMode, RESET_MODE } from '../../hardware/chips/i8255.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import { describePpiWord, describeUsartMode } from '../../toolchain/disasm/port-comments.js';
import type { Wiring } from './trial.js';
import { parallelIndexOf } from './trial.js';

/** One line of the machine file, and the same as configuration. A key that is given again adds to its list or its mapping. */
export interface Conclusion {
  key: string;
  value: Record<string, unknown> | string;
  why: string;
  isGuess?: boolean;
}

const PULSE_PERIOD = milliseconds(10);
const SYNCHRONOUS_CLOCK = 4800;

export function serialSettings({ usartMode }: Wiring): Conclusion[] {
  if (usartMode === undefined) return [];
  const { synchronous, factor } = decodeMode(usartMode);
  const why = `the mode word is ${byteH(usartMode)}: ${describeUsartMode(usartMode)}. The rate and the interface are set by jumpers alone`;
  const value = synchronous
    ? { role: 'terminal', txClock: SYNCHRONOUS_CLOCK, rxClock: SYNCHRONOUS_CLOCK, terminal: { type: 'none' } }
    : { interface: 'rs232', baud: factor === 64 ? 4800 : 9600, factor };
  return [{ key: 'serial', value, why, isGuess: true }];
}

export function parallelSettings({ ppiModes, portsUsed, inputs }: Wiring): Conclusion[] {
  const settings: Conclusion[] = [];
  const modes = ppiModes.map(decodePpiMode);
  const reasonFor = (group: number): string =>
    ppiModes[group] === RESET_MODE
      ? 'every port is an input, as after a reset'
      : `the mode word is ${byteH(ppiModes[group])}: ${describePpiWord(ppiModes[group], 1 + 3 * group)}`;
  const [{ modeA, outputs, owned, handshakes }] = modes;
  if (modeA === 2) settings.push({ key: 'port1', value: 'bidirectional', why: reasonFor(0) });
  else if (!(outputs & 0xff) && (modeA === 1 || portsUsed.has(0)))
    settings.push({ key: 'port1', value: 'input', why: reasonFor(0) });
  for (const socket of IO_SOCKET_NAMES) {
    const { connector, lines, carries } = IO_SOCKETS[socket];
    const group = connector === 'J1' ? 0 : 1;
    const hasHandshakes = owned !== 0 && (socket === 'A3' || socket === 'A4');
    if (!hasHandshakes && !portsUsed.has(portOf(group, lines))) continue;
    const isOutput = hasHandshakes ? socket === 'A3' : (modes[group].outputs & lines) !== 0;
    // The keyboard and the printer that are guessed below need handshakes that are not inverted.
    const driver = hasHandshakes && modeA !== 2 ? '7408' : '7437';
    const use = hasHandshakes ? 'carry the handshakes' : `are used as ${isOutput ? 'outputs' : 'inputs'}`;
    settings.push({
      key: 'sockets',
      value: { [socket]: isOutput ? driver : 'SBC-902' },
      why: `${carries} ${use}; which ${isOutput ? 'driver' : 'terminator'} cannot be known`,
      isGuess: true,
    });
  }
  for (const [port, { reads }] of inputs) {
    const n = parallelIndexOf(port);
    // Port 1's receivers invert.
    if (n !== undefined)
      settings.push({
        key: 'devices',
        value: { type: 'switches', pins: `port${n + 1}`, closed: n === 0 ? reads : reads ^ 0xff },
        why: `the firmware waits for these levels on port ${n + 1}`,
        isGuess: true,
      });
  }
  for (const { port, input, strobe, flag } of modeA === 2 ? [] : handshakes) {
    const [data, pin] = [`port${port + 1}`, (bit: number): string => `port3.${Math.log2(bit)}`];
    const value = input
      ? { type: 'keyboard', data, strobe: pin(strobe) }
      : { type: 'printer', data, strobe: pin(flag), ack: pin(strobe) };
    settings.push({
      key: 'devices',
      value,
      why: `port ${port + 1} is a strobed ${input ? 'input' : 'output'}, so something must answer it`,
      isGuess: true,
    });
  }
  return settings;
}

/** The parallel port, from 0 to 5, that a socket's lines belong to. `lines` has eight bits for each port of the 8255. */
function portOf(group: number, lines: number): number {
  const highestLine = 31 - Math.clz32(lines);
  return 3 * group + (highestLine >> 3);
}

export function interruptSettings({ sources }: Wiring): Conclusion[] {
  return sources.map((source) =>
    source === 'pulse'
      ? {
          key: 'devices',
          value: { type: 'pulse', pin: 'J1-49', every: PULSE_PERIOD },
          why: 'the handler has work that no source on the board brings about; the period cannot be known',
          isGuess: true,
        }
      : {
          key: 'interrupts',
          value: source,
          why: 'more of the firmware runs with it, and the handler ends its request',
        },
  );
}

/** One stand-in for each run of ports. */
export function standInSettings(
  ports: readonly number[],
  { inputs }: Wiring,
  reasonFor: (ports: number[]) => string,
): Conclusion[] {
  return runsOf(ports).map((run) => {
    const reads = run.map((port) => inputs.get(port)?.reads ?? 0xff);
    const toggles = run.map((port) => inputs.get(port)?.toggles ?? 0);
    const value = {
      type: 'stand-in',
      base: run[0],
      size: run.length,
      ...(reads.some((byte) => byte !== 0xff) && { reads }),
      ...(toggles.some(Boolean) && { toggles }),
    };
    return { key: 'cards', value, why: reasonFor(run), isGuess: true };
  });
}

/** Splits ascending numbers into runs of consecutive ones. */
export function runsOf(numbers: readonly number[]): number[][] {
  const runs: number[][] = [];
  for (const [n, number] of numbers.entries()) {
    if (number !== numbers[n - 1] + 1) runs.push([]);
    runs[runs.length - 1].push(number);
  }
  return runs;
}

export const LIST_KEYS: readonly string[] = ['cards', 'devices', 'interrupts'];

export function configOf(settings: readonly Conclusion[]): MachineConfig {
  const config: Record<string, unknown> = {};
  for (const { key, value } of settings) {
    if (LIST_KEYS.includes(key)) config[key] = [...((config[key] as unknown[]) ?? []), value];
    else config[key] = typeof value === 'string' ? value : { ...(config[key] as object), ...value };
  }
  return config;
}
