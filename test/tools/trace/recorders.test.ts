import { describe, expect, test } from 'vitest';
import { assemble, Machine, milliseconds } from '../../../src/index.js';
import { Symbols } from '../../../src/tools/symbols/symbols.js';
import { Coverage } from '../../../src/tools/trace/coverage.js';
import { cycleTrace, instructionTrace } from '../../../src/tools/trace/instruction-trace.js';
import { Profile } from '../../../src/tools/trace/profile.js';
import { runRecorded } from '../../../src/tools/trace/recorder.js';
import { describeRegisters } from '../../../src/tools/trace/register-text.js';
import { SignalProbe } from '../../../src/tools/trace/signal-probe.js';
import { vcdRecorder } from '../../../src/tools/trace/vcd-recorder.js';

const SOURCE = `START: MVI  B,3
AGAIN: DCR  B
       JNZ  AGAIN
       JZ   DONE
       RC
DONE:  LDA  8000H
       HLT`;

function board(source, config = {}) {
  const machine = new Machine({ program: assemble(source, { file: 'a.asm' }), powerOn: 'zero', ...config });
  const record = (recorder) => runRecorded(machine, [recorder], { until: machine.now + milliseconds(20) });
  return { machine, symbols: Symbols.of(machine.config), record };
}

function linesWritten(source, makeRecorder) {
  const { machine, symbols, record } = board(source);
  let text = '';
  const write = (more) => {
    text += more;
  };
  record(makeRecorder(machine, symbols, write));
  return text.split('\n').slice(0, -1);
}

test('the registers are shown as pairs, and the flags as letters', () => {
  const registers = { a: 1, b: 2, c: 3, d: 4, e: 5, h: 6, l: 7, sp: 0x3fff, f: 0x93 };
  expect(describeRegisters(registers)).toBe('A=01 BC=0203 DE=0405 HL=0607 SP=3FFF F=93 S-A-C');
});

test('a trace has each instruction, with its first state and the registers after it', () => {
  const lines = linesWritten(SOURCE, instructionTrace);
  expect(lines).toHaveLength(10);
  expect(lines[1]).toBe(
    '         7  0002  AGAIN    DCR  B              A=00 BC=0200 DE=0000 HL=0000 SP=0000 F=12 --A--',
  );
});

test('a trace of cycles has status words and waits', () => {
  const lines = linesWritten(SOURCE, (_machine, _symbols, write) => cycleTrace(write));
  expect(lines.slice(-3, -1)).toEqual([
    '        72  82 memory read       8000 00  18432 states, 18429 waiting',
    '     18504  A2 fetch             000D 76  4 states',
  ]);
  expect(lines.at(-1)).toMatch(/8A halt +000E -- /);
});

test('coverage counts lines and branches', () => {
  const { machine, symbols, record } = board(SOURCE);
  const coverage = new Coverage();
  record(coverage.recorder(machine, symbols));
  expect(coverage.lcov().split('\n')).toEqual([
    'SF:a.asm',
    ...['BRDA:3,0,0,2', 'BRDA:3,0,1,1', 'BRDA:4,0,0,1', 'BRDA:4,0,1,0', 'BRDA:5,0,0,-', 'BRDA:5,0,1,-'],
    ...['BRF:6', 'BRH:3'],
    ...['DA:1,1', 'DA:2,3', 'DA:3,3', 'DA:4,1', 'DA:5,0', 'DA:6,1', 'DA:7,1'],
    ...['LF:7', 'LH:6', 'end_of_record', ''],
  ]);
});

describe('a profile', () => {
  function profileOf(source, drive = (_machine, run) => run()) {
    const { machine, symbols, record } = board(source);
    const profile = new Profile(machine, symbols);
    drive(machine, () => record(profile));
    return profile.report().split('\n');
  }

  test('gives every state to a symbol, the largest share first', () => {
    expect(profileOf(SOURCE)).toEqual([
      '        states   share  symbol',
      `         ${10 + 18432 + 7}   99.7%  DONE`,
      `            ${3 * 15 + 10}    0.3%  AGAIN`,
      '             7    0.0%  START',
      '         18511  100.0%  (total)',
      '',
      'deepest stack: not used',
      'RAM never touched: 1,024 bytes, in 3C00H-3FFFH',
      'longest time with interrupts disabled: they were never enabled',
      'worst interrupt latency: no interrupt was taken',
      '',
    ]);
  });

  test('names code that has no label by its page', () => {
    expect(profileOf(' HLT')[1]).toBe('             7  100.0%  (0000H-00FFH)');
  });

  test('finds the deepest stack, and the RAM that was not touched', () => {
    const lines = profileOf(`
        LXI  SP,4000H
MAIN:   CALL OUTER
        LDA  3D00H
        HLT
OUTER:  PUSH B
INSIDE: CALL INNER
        POP  B
INNER:  RET`);
    expect(lines.slice(-7, -3)).toEqual([
      'deepest stack: 6 bytes, 3FFAH-3FFFH, at 000BH INSIDE',
      '  called from 000BH INSIDE',
      '  called from 0003H MAIN',
      'RAM never touched: 1,017 bytes, in 3C00H-3CFFH and 3D01H-3FF9H',
    ]);
  });

  test('lists 24 calls of a deep stack, and counts the others', () => {
    const lines = profileOf(`
        LXI  SP,4000H
        MVI  B,26
DOWN:   DCR  B
        CNZ  DOWN
        HLT`);
    expect(lines.filter((line) => line.includes('called from'))).toHaveLength(24);
    expect(lines).toContain('  and 1 more call');
  });

  test('lists the 12 largest unused ranges, and counts the others', () => {
    const reads = Array.from({ length: 12 }, (_, n) => ` LDA 3C01H+${4 * n}\n`).join('');
    expect(profileOf(`${reads} HLT`).at(-4)).toMatch(
      /: 1,012 bytes, in 3C02H-3C04H, .*3C2EH-3FFFH and 1 smaller range$/,
    );
  });

  test('finds the longest time from a DI to the end of its EI', () => {
    const lines = profileOf(`
        EI
OFF:    DI
        NOP
ON:     EI
        DI
        EI
        HLT`);
    expect(lines.at(-3)).toMatch(/disabled: 12 states \(5\.8\d* us\), from 0001H OFF to 0003H ON$/);
  });

  test('times an interrupt from its request, and counts a request that ended too soon', () => {
    const source = `
        LXI  SP,4000H
        EI
        DI
WAIT:   LDA  3D00H
        ORA  A
        JZ   WAIT
        EI
        NOP
LATE:   NOP
        ORG  38H
        HLT`;
    const lines = profileOf(source, (machine, run) => {
      run();
      for (const level of [0, 1, 0]) machine.drivePins('J1-49', level);
      machine.writeMemory(0x3d00, [1]);
      run();
    });
    expect(lines).toContain('  interrupting 000EH LATE');
    expect(lines.at(-2)).toMatch(/latency: \d\d states .* WAIT.* to 000EH LATE; 1 request ended before being served$/);
  });
});

describe('the signal probe', () => {
  /** For each channel's name, its changes as "state:value". */
  function waves(source, groups, before = () => {}) {
    const { machine, record } = board(source);
    const probe = new SignalProbe(machine, groups);
    before(machine, probe);
    record({ note: (cycles) => probe.note(cycles) });
    const changes = Object.fromEntries(probe.channels.map(({ name }) => [name, []]));
    probe.drain((tick, channel, value) =>
      changes[probe.channels[channel].name].push(`${tick / 9}:${value.toString(16)}`),
    );
    return Object.fromEntries(Object.entries(changes).map(([name, list]) => [name, list.join(' ')]));
  }

  // Nothing answers at 8000H, so the write lasts for the failsafe's 9 ms, which is 18,432 states.
  test('shows the cycles of a store that waits, and of a halt', () => {
    expect(waves(' STA 8000H\n HLT', ['bus'])).toEqual({
      A: '0:0 0:0 4:1 7:2 10:8000 18442:3 18446:4',
      D: '0:0 2:32 6:0 9:80 11:0 18444:76',
      STATUS: '0:a2 0:a2 4:82 7:82 10:0 18442:a2 18446:8a',
      SYNC: '0:0 0:1 1:0 4:1 5:0 7:1 8:0 10:1 11:0 18442:1 18443:0 18446:1 18447:0',
      WAIT: '0:0 12:1 18441:0 18448:1',
      DBIN: '0:0 1:1 3:0 5:1 7:0 8:1 10:0 18443:1 18445:0',
      WR: '0:0 12:1 18442:0',
      HLDA: '0:0',
      INT: '0:0',
    });
  });

  test.each([
    ['port3', 'port3', 0x5a, '0:ff 0:5a'],
    ['port4', 'port4', 0x12, '0:ff 0:12'],
    ['port5', 'port4', 0x12, '0:ff'],
    ['J1_49', 'J1-49', 0, '0:1 0:0'],
  ])('shows on %s what is driven on %s', (channel, pins, level, wave) => {
    expect(waves(' HLT', ['ports'], (machine) => machine.drivePins(pins, level))[channel]).toBe(wave);
  });

  test('sees no more once it is detached', () => {
    const driveAfterDetaching = (machine, probe) => {
      probe.detach();
      machine.drivePins('J1-49', 0);
    };
    expect(waves(' HLT', ['ports'], driveAfterDetaching).J1_49).toBe('0:1');
  });

  test.each([
    ['bus', 'A/16 D/8 STATUS/8 SYNC/1 WAIT/1 DBIN/1 WR/1 HLDA/1 INT/1'],
    ['serial', 'txd/1 rxd/1 rts/1 cts/1 dtr/1 dsr/1 txrdy/1 rxrdy/1'],
    ['ports', 'port1/8 port2/8 port3/8 port4/8 port5/8 port6/8 J1_49/1'],
  ])('has the channels of the group %s', (group, channels) => {
    const probe = new SignalProbe(new Machine({}), [group]);
    expect(probe.channels.map(({ name, width }) => `${name}/${width}`).join(' ')).toBe(channels);
  });
});

test('a VCD has a SYNC pulse for each machine cycle', () => {
  const lines = linesWritten(SOURCE, (machine, _, write) => vcdRecorder(machine, ['bus'], write));
  const [, sync] = /wire 1 (\S+) SYNC /.exec(lines.join('\n'));
  expect(lines.filter((line) => line === `1${sync}`)).toHaveLength(2 + 3 * 4 + 3 + 4 + 2);
});
