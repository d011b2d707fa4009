// Surveys a board and a twin that is wired like it, and reports where they differ.

import { InputError } from '../../core/errors.js';
import { count, hex } from '../../core/text-format.js';
import { TICKS_PER_STATE } from '../../core/time.js';
import { baudOf } from '../../hardware/board/baud-rate.js';
import type { MachineConfig } from '../../machine/config/machine-config.js';
import { Machine } from '../../machine/machine.js';
import type { Progress } from './memory-transfer.js';
import { MonitorClient } from './monitor-client.js';
import type { Answer, Wiring } from './probe.js';
import { RemoteError } from './serial-line.js';
import { runSurvey, type Survey } from './survey.js';
import { twinLine } from './twin-line.js';

export interface Comparison {
  /** @internal */
  board: Survey;
  /** @internal */
  twin: Survey;
  rows: { part: string; question: string; verdict: 'same' | 'DIFFERS' | 'unmeasured'; detail: string }[];
  differences: number;
}

/** A stock board with what the survey found, unless its owner has described it. The terminal keeps one rate. */
function twinConfig({ baud, clockStates, interrupt, strobeWires }: Wiring, described?: MachineConfig): MachineConfig {
  const wires: MachineConfig = {
    sockets: { A9: 'SBC-902', A10: 'SBC-902' },
    devices: [{ type: 'loopback', from: 'port6.0-1', to: ['port6.4', 'port6.6'] }],
  };
  const config = described ?? { serial: { baud }, interrupts: interrupt && [interrupt], ...(strobeWires && wires) };
  const terminal = {
    type: 'crt',
    baud: baudOf(64 * clockStates * TICKS_PER_STATE),
    dataBits: 8,
    parity: 'none',
    stopBits: 2,
  } as const;
  // A description that does not set the rate gets the one that was measured.
  const rate = config.jumpers === undefined && { baud: config.serial?.baud ?? baud };
  return {
    ...config,
    program: undefined,
    serial: {
      ...config.serial,
      ...rate,
      adapter: undefined,
      ...(config.serial?.adapter && { interface: 'rs232' }),
      terminal,
    },
  };
}

function judge(board: Answer, twin: Answer): Pick<Comparison['rows'][number], 'verdict' | 'detail'> {
  if ('unmeasured' in board) return { verdict: 'unmeasured', detail: board.unmeasured };
  if ('unmeasured' in twin)
    return { verdict: 'unmeasured', detail: `${board.text}, but on the twin ${twin.unmeasured}` };
  const isSame =
    board.states === undefined || twin.states === undefined
      ? board.text === twin.text
      : Math.abs(board.states - twin.states) <= twin.tolerance;
  return isSame
    ? { verdict: 'same', detail: board.text }
    : { verdict: 'DIFFERS', detail: `${board.text} (the twin: ${twin.text})` };
}

/** The monitor must be at its prompt. `machine` describes the board, if it has cards or more ROMs. */
export async function compareWithTwin(
  monitor: MonitorClient,
  options: { machine?: MachineConfig; progress?: Progress } = {},
): Promise<Comparison> {
  const board = await runSurvey(monitor, options.progress);
  const own = new MonitorClient(twinLine(new Machine(twinConfig(board.wiring, options.machine)), board.wiring.baud));
  await own.connect().catch((error: unknown) => {
    if (!(error instanceof RemoteError)) throw error;
    // The usual advice is about cables, and the real board has answered.
    throw new InputError(
      `the board runs its monitor at ${board.wiring.baud} baud, but the twin does not. Check the rate and the ROMs in the machine file`,
    );
  });
  const twin = await runSurvey(own);
  const rows = board.answers.map(({ part, question, answer }, n) => ({
    part,
    question,
    ...judge(answer, twin.answers[n].answer),
  }));
  return { board, twin, rows, differences: rows.filter(({ verdict }) => verdict === 'DIFFERS').length };
}

/** Plain text that needs nothing else to be understood. */
export function formatComparison(comparison: Comparison, version: string): string {
  const { board, twin, rows, differences } = comparison;
  const { baud, interrupt, strobeWires } = board.wiring;
  const lines = [
    `sbc80 ${version}: a board compared with the twin`,
    `Wiring: ${baud} baud; ${interrupt ? `${interrupt} interrupts` : 'no transmitter interrupt'}; ${strobeWires ? '' : 'no '}strobe wires on J2`,
    'Board, 80/10 or 80/10A (please fill in):',
    'Markings of the 8080, the 8251 and A20 (please fill in):',
  ];
  for (const [n, { part, question, verdict, detail }] of rows.entries()) {
    if (part !== rows[n - 1]?.part) lines.push('', part);
    lines.push(`  ${verdict.padEnd(10)}  ${question}: ${detail}`);
  }
  const raw = ({ results }: Survey): string => Array.from(results, (byte) => hex(byte, 2)).join('');
  const measured = rows.filter(({ verdict }) => verdict !== 'unmeasured').length;
  const summary = `${differences === 0 ? 'No difference' : count(differences, 'difference')} in ${count(measured, 'measurement')}`;
  return [
    ...lines,
    '',
    `Board: ${raw(board)}`,
    `Twin:  ${raw(twin)}`,
    '',
    `${summary}; ${rows.length - measured} not measured`,
  ].join('\n');
}
