import { describe, expect, test } from 'vitest';
import { parseWarningKind, Warnings } from '../../../../src/hardware/board/warnings/warnings.js';
import { code, dialogue, firmware, kinds, settle, watched } from '../../../support/machines.js';

const textsOf = (machine) => machine.warned.map(({ cause, mend }) => `${cause}. ${mend}`);
const warningsOf = (source, config = {}) => textsOf(settle(firmware(`${source}\n JMP $`, config), 100));
const underMonitor = (source, keys = '') => textsOf(dialogue({ program: code(`ORG 3D00H\n ${source}`) }, keys));
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test.each([
  ['LDA 9234H', /^nothing answered a read of 9234H, so the bus timed out.*3C00H-3FFFH.*SBC-016, base: 8000H/],
  ['STA 4001H', /^nothing answered a write to 4001H.*base: 4000H/],
  ['IN 13H', /^nothing answered an input from port 13H.*ports, E4H-EFH, or fit.*SBC-508, base: 10H/],
  ['OUT 0', /an output to port 00H.*E4H-EFH, or fit/],
  ['OUT 1', /its parallel port 1 is at E4H/],
  ['OUT 6', /its parallel port 6 is at EAH/],
  ['OUT 7', /E4H-EFH, or fit/],
  ['OUT 0E3H', /port E3H/],
  ['OUT 0F0H', /port F0H/],
  ['LXI SP,4000H\n POP B', /a stack read of 4000H.*Match each POP with a PUSH/],
  ['LXI SP,9000H\n PUSH B', /a stack write to 8FFFH.*Begin with LXI SP,4000H/],
  ['LXI SP,100H\n PUSH B', /a stack write to 00FFH is in the ROM range.*Begin with LXI SP,4000H/],
  ['STA 0FFFH', /0FFFH is in the ROM range, so the write went to the Multibus and timed out.*ORG 3D00H/],
  ['STA 1000H', /^nothing answered a write to 1000H/],
  ['LDA 3D00H', /^a read of 3D00H found RAM that was never written.*Store a value there first/],
  ['LXI SP,3D00H\n POP B', /^a stack read of 3D00H found RAM.*Match each POP/],
  ['DB 0CBH\n DW 3', /^CBH is an undocumented opcode, which an 8080A runs as JMP. Write JMP/],
  ['HLT', /interrupts are disabled.*use JMP \$$/],
  ['EI\n HLT', /no interrupt source.*command 27H to port EDH/],
])('%j gets one warning, with its advice', (source, text) => {
  expect(warningsOf(source)).toEqual(matching(text));
});

test.each(['STA 3C00H\n LDA 3C00H', 'LDA 0FFFH', 'LXI SP,4000H\n PUSH B\n POP B', 'IN 0EFH'])(
  '%j gets none',
  (source) => {
    expect(warningsOf(source)).toEqual([]);
  },
);

test('with no failsafe timer, the warning says that the wait never ends', () => {
  expect(warningsOf('LDA 8000H', { failsafe: false })).toEqual(matching(/the CPU waits for ever/));
});

test('a write to ROM that a card takes is no time-out', () => {
  const cards = [{ type: 'SBC-016', base: 0 }];
  expect(warningsOf('STA 100H', { cards })).toEqual(matching(/only a card hidden under it took the byte/));
});

describe('a fetch where there is no code names what led there', () => {
  test.each([
    ['NOP\n JMP 8000H', /^the JMP at 0001H sent the CPU to 8000H, where nothing answered.*Correct its address/],
    ['XRA A\n JZ 3D00H', /^the JZ at 0001H sent the CPU to 3D00H, in RAM that was never written/],
    ['LXI H,8000H\n PCHL', /^the PCHL at 0003H sent the CPU to 8000H.*Load HL with the address of code/],
    ['LXI SP,4000H\n LXI H,8000H\n PUSH H\n RET', /^the RET at 0007H sent the CPU.*Match each PUSH/],
    ['JMP 3C3DH', /store C3H \(JMP\) at 3C3DH and the address of the handler at 3C3EH/],
  ])('%j', (source, text) => {
    expect(warningsOf(source)).toEqual(matching(text));
  });

  test.each(['NOP\n NOP\n NOP\n NOP', 'XRA A\n JNZ 0'])('%j at the end of a ROM runs on', (last) => {
    const machine = settle(firmware(`JMP 3FCH\n ORG 3FCH\n ${last}`), 5);
    expect(textsOf(machine)).toEqual(matching(/^the CPU ran on past the end of its code to 0400H.*A24.*End the code/));
  });

  test('an interrupt', () => {
    const machine = firmware('LXI SP,4000H\n EI\n JMP $', {
      onboardMemory: 'off',
      cards: [{ type: 'SBC-016', base: 0 }],
      faults: [{ interruptStuck: 1 }],
    });
    expect(textsOf(settle(machine, 1))).toEqual(matching(/^an interrupt sent the CPU to 0038H.*handler at 0038H/));
  });

  test("the monitor's G command", () => {
    const machine = dialogue({ failsafe: false }, 'G8000\r');
    expect(textsOf(machine)).toEqual(matching(/to 8000H.*Load a program there first/));
  });
});

test('under the monitor, a halt is better written as RST 1', () => {
  expect(underMonitor('HLT')).toEqual(matching(/use RST 1$/));
});

test('a bad push hides the faults that follow from it', () => {
  expect(warningsOf('LXI SP,9000H\n PUSH B\n STA 0')).toHaveLength(1);
});

test('a POP of unwritten RAM hides nothing', () => {
  expect(kinds(settle(firmware('LXI SP,3D00H\n POP B\n STA 0\n JMP $')))).toEqual(['unwritten-ram', 'rom-write']);
});

test('a RET through unwritten RAM hides what follows', () => {
  expect(warningsOf('LXI SP,3D00H\n RET')).toEqual(matching(/stack read of 3D00H/));
});

test('a reset ends the quiet after a fault', () => {
  const source = `
        INR  B
        DCR  B
        JNZ  AGAIN      ; taken after the reset
        INR  B
        PUSH B          ; SP is 0, so nothing answers
        JMP  $
AGAIN:  STA  0
        JMP  $`;
  const machine = settle(firmware(source, { powerOn: 'zero' }));
  machine.reset();
  expect(kinds(settle(machine))).toEqual(['bus-timeout', 'rom-write']);
});

test('data that the firmware places in RAM is named by its label, once', () => {
  const source = `
        LDA  TABLE+1
        LDA  TABLE
        JMP  $
        ORG  3D00H
FIRST:  DB   1
TABLE:  DB   2,3
LAST:   DB   4`;
  expect(textsOf(settle(firmware(source)))).toEqual(
    matching(/bytes of TABLE, which its image places in RAM \(3D02H\)/),
  );
});

test('data with no label is named by its addresses', () => {
  const machine = settle(firmware('LDA 3D00H\n LDA 3D02H\n JMP $\n ORG 3D00H\n DB 1,2'));
  expect(textsOf(machine)).toEqual(matching(/bytes of 3D00H-3D01H/, /^a read of 3D02H/));
});

describe('the list of warnings', () => {
  function list(ignored = []) {
    const where = { pc: 5, time: 100 };
    const warnings = new Warnings(() => where, ignored);
    const raised = [];
    warnings.raised.listen((warning) => raised.push(warning));
    return { where, warnings, raised, raise: (kind, ...rest) => warnings.raise(kind, () => ['cause', 'fix'], ...rest) };
  }

  test('a warning has its place and time, and comes once', () => {
    const { raise, raised } = list();
    expect(raise('overrun')).toBe(true);
    expect(raise('overrun')).toBe(false);
    expect(raised).toEqual([{ kind: 'overrun', pc: 5, time: 100, cause: 'cause', mend: 'fix' }]);
  });

  test('an ignored kind is not raised', () => {
    expect(list(['overrun']).raise('overrun')).toBe(false);
  });

  test('a timed quiet ends on its last tick, and never hides a conflict', () => {
    const { where, warnings, raise } = list();
    warnings.expectAftermath(10);
    where.time = 109;
    expect(raise('overrun')).toBe(false);
    expect(raise('conflict')).toBe(true);
    where.time = 110;
    expect(raise('overrun')).toBe(true);
  });

  test('a kind is read by its exact name', () => {
    expect(parseWarningKind('rom-write')).toBe('rom-write');
    expect(() => parseWarningKind('rom')).toThrow('"rom" is not a kind of warning; they are bus-timeout, rom-write,');
  });
});

test('a time-out of the very first fetch is reported', () => {
  const machine = settle(watched({ onboardMemory: 'off' }), 20);
  expect(textsOf(machine)).toEqual(matching(/to 0000H, where nothing answered the fetch/));
});

test.each(['exact', 'fast'])('on the %s engine, a fetch that times out after good code is a new fault', (engine) => {
  const source = `
        LXI  H,8000H
        LXI  B,20000
AGAIN:  DCX  B
        MOV  A,B
        ORA  C
        JNZ  AGAIN
        PCHL`;
  const machine = firmware(source, { engine });
  machine.warnings.listen(() => machine.stop());
  settle(machine, 1000);
  machine.setRegisters({ pc: 6, b: 1, h: 0x90 });
  settle(machine, 1000);
  expect(textsOf(machine)).toEqual(matching(/to 8000H, where nothing/, /to 9000H, where nothing/));
});
