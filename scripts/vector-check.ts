import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { CycleStatus, type I8080Bus, StatusBit } from '../src/hardware/chips/i8080/bus.js';
import { I8080, type Registers } from '../src/hardware/chips/i8080/cpu.js';

type Cycle = [status: number, address: number | null, data: number | null, states: number, waits: number];
type Moment = Registers & { inte: number; ram: [address: number, value: number][] };

export interface Vector {
  name: string;
  initial: Moment;
  final: Moment;
  steps: number;
  intAt?: number;
  states: number;
  cycles: Cycle[];
}

export function readVectors(file: string): Vector[] {
  const bytes = readFileSync(file);
  const text = (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes).toString();
  return text.split('\n').flatMap((line) => (line.trim() === '' ? [] : [JSON.parse(line) as Vector]));
}

/** Plays the part of the world. Of the recorded cycles it uses only the waits, and what a port returned. */
class VectorBus implements I8080Bus {
  readonly cpu: I8080 = new I8080(this);
  readonly ram: Map<number, number>;
  private acknowledged = false;

  constructor(private readonly vector: Vector) {
    const { ram, inte, ...registers } = vector.initial;
    this.ram = new Map(ram);
    Object.assign(this.cpu.state, registers, { inte: inte === 1 });
    this.cpu.cycles = [];
  }

  read(status: number, address: number): number {
    const recorded = this.insertWaits();
    if (status & StatusBit.INTA) this.acknowledged = true;
    if (status & StatusBit.MEMR) return this.ram.get(address) ?? 0;
    return status & StatusBit.INTA ? 0xff : (recorded?.[2] ?? 0);
  }

  write(status: number, address: number, data: number): void {
    this.insertWaits();
    if (status !== CycleStatus.OUTPUT) this.ram.set(address, data);
  }

  hold(): number {
    return 0;
  }

  interrupt(state: number): boolean {
    return !this.acknowledged && state >= (this.vector.intAt ?? Number.POSITIVE_INFINITY);
  }

  private insertWaits(): Cycle | undefined {
    const recorded: Cycle | undefined = this.vector.cycles[this.cpu.cycles?.length ?? 0];
    this.cpu.wait(recorded?.[4] ?? 0);
    return recorded;
  }
}

/** Runs one vector, and describes the first difference if there is one. */
export function checkVector(vector: Vector): string | undefined {
  const { cpu, ram } = new VectorBus(vector);
  for (let step = 0; step < vector.steps; step++) {
    do cpu.step();
    while (cpu.state.halted && !cpu.state.interrupted && cpu.state.states <= vector.states);
  }
  const cycles = (cpu.cycles ?? []).map(({ status, address, data, states, waits }): Cycle => {
    return status === CycleStatus.HALT ? [status, null, null, states, waits] : [status, address, data, states, waits];
  });
  const { ram: finalRam, ...registers } = vector.final;
  const sorted = (cells: Iterable<[number, number]>): [number, number][] => [...cells].sort(([a], [b]) => a - b);
  const comparisons: [string, unknown, unknown][] = [
    ['registers', registers, { ...cpu.registers, inte: Number(cpu.state.inte) }],
    ['memory', sorted(finalRam), sorted(ram)],
    ['cycles', vector.cycles, cycles],
    ['states', vector.states, cpu.state.states],
  ];
  const wrong = comparisons.find(([, expected, got]) => !isDeepStrictEqual(expected, got));
  return wrong && `${vector.name}: ${wrong[0]} should be ${JSON.stringify(wrong[1])}, not ${JSON.stringify(wrong[2])}`;
}
