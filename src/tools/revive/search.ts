// Looks for the wiring with which most of the firmware runs, by changing one thing at a time.

import { count } from '../../core/text-format.js';
import { isBoardPort, portAddress } from '../../hardware/address-map.js';
import { decodePpiMode, RESET_MODE } from '../../hardware/chips/i8255.js';
import { ImageBytes } from '../../toolchain/disasm/image-bytes.js';
import type { MemoryPlan } from './memory-plan.js';
import type { Conclusion } from './settings.js';
import { configOf, interruptSettings, parallelSettings, serialSettings, standInSettings } from './settings.js';
import type { InterruptCause, RunRecord, Wiring } from './trial.js';
import { awaitedPort, parallelIndexOf, runTrial } from './trial.js';

const SOURCES: readonly InterruptCause[] = ['rxrdy', 'port1', 'port2', 'txrdy', 'pulse'];
/** The search stops after this many trials, or this much of their work. */
const [MOST_TRIALS, MOST_WORK] = [80, 3_000_000];
/** A trial scores one point for each instruction that it reached, and loses these. */
const [RUNAWAY_COST, WARNING_COST] = [40, 3];
const [ANI, CPI] = [0xe6, 0xfe];

export function wiringSettings(wiring: Wiring): Conclusion[] {
  return [...serialSettings(wiring), ...parallelSettings(wiring), ...interruptSettings(wiring)];
}

function scoreOf({ executed, warnings, hasInterruptStorm, runaway }: RunRecord): number {
  if (hasInterruptStorm) return -1;
  return executed.size - WARNING_COST * warnings.length - (runaway ? RUNAWAY_COST : 0);
}

export class WiringSearch {
  private trials = 0;
  private work = 0;
  private readonly allRam: Conclusion[];

  constructor(
    private readonly plan: MemoryPlan,
    private readonly progress: (text: string) => void,
  ) {
    this.allRam = plan.ramCards(() => true);
  }

  run(): RunRecord {
    let best = this.settled({
      sources: [],
      inputs: new Map(),
      ppiModes: [RESET_MODE, RESET_MODE],
      portsUsed: new Set(),
    });
    for (let improved = true; improved; ) {
      improved = false;
      for (const change of this.changes(best)) {
        if (this.trials >= MOST_TRIALS || this.work >= MOST_WORK) return best;
        const trial = this.settled(change);
        improved = scoreOf(trial) > scoreOf(best);
        if (!improved) continue;
        best = trial;
        this.progress(`${count(best.executed.size, 'instruction')} reached, after ${count(this.trials, 'run')}`);
        break;
      }
    }
    return best;
  }

  /** Runs again until the drivers and the serial line suit what the firmware does with them. */
  private settled(given: Wiring): RunRecord {
    const unknown = Array.from({ length: 0x100 }, (_, port) => port).filter((port) => !isBoardPort(port));
    for (let wiring = given, round = 0; ; round++) {
      const settings = wiringSettings(wiring);
      const config = configOf([...settings, ...this.allRam, ...standInSettings(unknown, wiring, () => '')]);
      const cards = [...this.plan.promCards, ...(config.cards ?? [])];
      this.trials++;
      const trial = runTrial(
        { ...config, rom: this.plan.rom, cards, warnings: { ignore: ['conflict'] } },
        wiring,
        this.plan.cuts,
      );
      this.work += trial.work;
      if (round === 2 || JSON.stringify(wiringSettings(trial.wiring)) === JSON.stringify(settings)) return trial;
      wiring = trial.wiring;
    }
  }

  private *changes(record: RunRecord): Generator<Wiring> {
    const { wiring, ports, enablesInterrupts, said } = record;
    const { handshakes } = decodePpiMode(wiring.ppiModes[0]);
    for (const source of enablesInterrupts ? SOURCES : []) {
      const needsHandshake = source === 'port1' || source === 'port2';
      const isPossible = needsHandshake
        ? handshakes.some(({ port }) => source === `port${port + 1}`)
        : source === 'pulse' || wiring.usartMode !== undefined;
      if (isPossible && !wiring.sources.includes(source)) yield { ...wiring, sources: [...wiring.sources, source] };
    }
    const contents = new ImageBytes(this.plan.image);
    // The port that is read most is the one that is being waited for.
    const isStuckAt = (port: number): boolean =>
      parallelIndexOf(port) !== undefined &&
      port === awaitedPort(record) &&
      wiring.usartMode !== undefined &&
      said[1] === '';
    const read = [...ports]
      .filter(([port, { reads }]) => reads > 0 && (!isBoardPort(port) || isStuckAt(port)))
      .sort(([, a], [, b]) => b.reads - a.reads);
    for (const [port, { readers }] of read) {
      const now = wiring.inputs.get(port) ?? { reads: port === portAddress(1) ? 0 : 0xff, toggles: 0 };
      const tests = [...readers].flatMap((pc) => [pc + 2, pc + 4].map((at) => contents.decode(at)));
      const masks = tests.filter(({ opcode }) => opcode.code === ANI).map(({ data }) => data);
      const values = [
        ...masks.map((mask) => now.reads ^ mask),
        ...tests.filter(({ opcode }) => opcode.code === CPI).map(({ data }) => data),
        now.reads ^ 0xff,
      ];
      const tries = [...new Set(values)]
        .map((reads) => ({ ...now, reads }))
        .concat([...new Set([...masks, 0xff])].map((mask) => ({ ...now, toggles: now.toggles | mask })));
      for (const input of tries)
        if (input.reads !== now.reads || (input.toggles !== now.toggles && !isBoardPort(port)))
          yield { ...wiring, inputs: new Map(wiring.inputs).set(port, input) };
    }
  }
}
