import { describe, expect, test } from 'vitest';
import { assemble, flatten, revive } from '../../../src/index.js';
import { awaitedPort, parallelIndexOf, runTrial } from '../../../src/tools/revive/trial.js';

const WIRING = { sources: [], inputs: new Map(), ppiModes: [0x9b, 0x9b], portsUsed: new Set() };
const partOf = (source) => flatten(assemble(source), 0, 1024);
const trialOf = (source, config = {}, watched = []) =>
  runTrial({ rom: { sockets: { A23: partOf(source) } }, ...config }, WIRING, watched);

test.each([
  [0xe3, undefined],
  [0xe4, 0],
  [0xe7, undefined],
  [0xea, 5],
])('port %i is parallel port %s', (port, index) => {
  expect(parallelIndexOf(port)).toBe(index);
});

test.each([
  [99, undefined],
  [100, 0x40],
  [106, 0x40],
  [107, undefined],
])('a run that ends at %i, after an IN at 100, waits for port %s', (endedAt, port) => {
  expect(awaitedPort({ endedAt, ports: new Map([[0x40, { readers: new Set([100]) }]]) })).toBe(port);
});

describe('a trial', () => {
  test('records the instructions that ran, and nothing else for a plain loop', () => {
    expect(trialOf(' NOP\n JMP $')).toMatchObject({
      executed: new Set([0, 1]),
      ports: new Map(),
      said: ['', ''],
      endedAt: 1,
      enablesInterrupts: false,
      hasInterruptStorm: false,
      warnings: [],
      wiring: WIRING,
    });
  });

  test('records the use of the 8255s', () => {
    const { ports, wiring } = trialOf(`
      MVI A,82H
      OUT 0E7H
      OUT 0E4H
      IN 0E5H
      IN 0E5H
      MVI A,80H
      OUT 0EBH
      MVI A,1
      OUT 0EBH  ; sets a bit of port 6
      JMP $`);
    expect(wiring).toEqual({ ...WIRING, ppiModes: [0x82, 0x80], portsUsed: new Set([0, 1, 5]) });
    expect(ports.get(0xe4)).toEqual({ reads: 0, writes: 1, readers: new Set(), first: 4 });
    expect(ports.get(0xe5)).toEqual({ reads: 2, writes: 0, readers: new Set([6, 8]), first: 6 });
  });

  test('records reads of empty sockets and of watched addresses', () => {
    const source = `
      LDA 400H
      LDA 100H
      LDA 101H
      JMP $`;
    expect(trialOf(source, {}, [0x100]).missingReads).toEqual(new Set([0x400, 0x100]));
  });

  test('records the warnings', () => {
    expect(trialOf(' STA 100H\n JMP $').warnings).toMatchObject([{ kind: 'rom-write' }]);
  });

  test.each([
    ['jumps to RAM that was never written', ' NOP\n JMP 3D00H', { from: 1, to: 0x3d00 }],
    ['runs on into erased bytes', ' NOP\n NOP', { from: 1, to: 2 }],
    ['jumps to code that it stored', ' MVI A,0E9H\n LXI H,3D00H\n MOV M,A\n PCHL', undefined],
  ])('tells whether firmware that %s has run away', (_, source, runaway) => {
    expect(trialOf(source).runaway).toEqual(runaway);
  });

  test('keeps what is printed before the keys apart from what is printed after', () => {
    const source = `
            MVI A,4EH
            OUT 0EDH
            MVI A,37H
            OUT 0EDH
            MVI A,'>'+80H
      SEND: OUT 0ECH
      WAIT: IN 0EDH
            ANI 2
            JZ WAIT
            IN 0ECH
            JMP SEND`;
    const { said, wiring } = trialOf(source, { serial: { interface: 'rs232', baud: 9600 } });
    expect(said).toEqual(['>', '\r?\r']);
    expect(wiring).toEqual({ ...WIRING, usartMode: 0x4e });
  });

  test('notices an interrupt that the handler never clears', () => {
    const source = `
      MVI A,4EH
      OUT 0EDH
      MVI A,37H
      OUT 0EDH
      LXI SP,4000H
      EI
      JMP $
      ORG 38H
      INX H
      EI
      RET`;
    expect(trialOf(source, { serial: { interface: 'rs232', baud: 9600 }, interrupts: ['txrdy'] })).toMatchObject({
      enablesInterrupts: true,
      hasInterruptStorm: true,
    });
  });
});

test('the report lists the dumps, the guesses and what the firmware was left doing', () => {
  const steps = [];
  const bytes = partOf(`
          LXI SP,4000H
          CALL WAIT
    LOOP: OUT 41H
          JMP LOOP
    WAIT: IN 40H
          CPI 5AH
          JNZ WAIT
          RET`);
  const { files, faults } = revive([{ file: 'a.bin', bytes }], { progress: (text) => steps.push(text) });
  expect(faults).toEqual([]);
  expect(steps).toEqual(['trying a.bin at 0000H', '8 instructions reached, after 2 runs']);
  expect([...files.keys()]).toEqual([
    'machine.yaml',
    'A23.bin',
    'firmware.asm',
    'instrument.mjs',
    'instrument.yaml',
    'notes.yaml',
    'report.txt',
  ]);
  expect(files.get('report.txt')).toBe(`The dumps:
  A23: a.bin at 0000H (sure: it has the reset code and 2 jumps ran into it)

Signs of life:
  it keeps using 1 port off the board

Ports that nothing on the board answers:
  40H: read at 000BH, then compared with 5AH
  41H: written at 0006H, with FFH

What the firmware says, given Return and ?:
  (nothing; it was left running at 0006H)
`);
});

test('blank dumps give only a report', () => {
  const { files, said } = revive([{ file: 'a.bin', bytes: new Uint8Array(1024) }]);
  expect(said).toBe('');
  expect(files).toEqual(
    new Map([
      ['report.txt', expect.stringMatching(/^What stands in the way:\n {2}every dump is blank\n\nThe dumps:\n.*\n$/)],
    ]),
  );
});
