import { expect, test } from 'vitest';
import { flatten, revive } from '../../../src/index.js';
import { describeChip, guessChips } from '../../../src/tools/revive/other-chips.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { code, PUTC, USART_9600 } from '../../support/machines.js';

/** `11=4E` is a write, and `11` a read. */
const accesses = (text) =>
  text.split(' ').map((word) => {
    const [port, data] = word.split('=').map((digits) => Number.parseInt(digits, 16));
    return { port, data, from: 0 };
  });

test.each([
  ['DF=B6 DE=07 DE=00', ['an 8253 timer at DCH-DFH, as on an SBC 80/20, 80/24 or 80/30']],
  ['43=36 40=10 40=00', ['an 8253 timer at 40H-43H']],
  ['43=9B 40', ['an 8255 at 40H-43H']],
  ['43=80 41=01', ['an 8255 at 40H-43H']],
  ['10=03 10=11 10 11', ['a 6850 serial port at 10H-11H']],
  ['11=4E 11=37 11 10', ['an 8251 serial port at 10H-11H']],
  ['03=AE 03=40 03=BA 03=37 03 02=41', ['an 8251 serial port at 02H-03H']],
  ['DA=16 DB=00', ['an 8259 interrupt controller at DAH-DBH, as on an SBC 80/20, 80/24 or 80/30']],
  ['03 02 02=41', ['a serial port or a converter, with its status and its data at 02H-03H']],
  ['05 06=AA 07=55 07=AA 06 07', []],
  ['ED=4E ED=37 ED EC', []],
])('%s suggests %j', (text, chips) => {
  expect(guessChips(accesses(text)).map(describeChip)).toEqual(chips);
});

test('the plugin that revive writes runs the firmware as its stand-ins do', () => {
  const source = `LXI SP,4000H ! ${USART_9600} ! FIND: IN 10H ! CPI 5AH ! JNZ FIND
    HIGH1: IN 20H ! ANI 4 ! JZ HIGH1 ! LOW1: IN 20H ! ANI 4 ! JNZ LOW1 ! MVI C,'Y' ! CALL PUTC ! JMP $ ! ${PUTC}`;
  const { files } = revive([{ file: 'a.bin', bytes: flatten(code(source), 0, 1024) }]);
  const cwd = folderWith(Object.fromEntries(files));
  const run = sbc80(['instrument.yaml', '--plugin', 'instrument.mjs', '--strict', '--stop-after', '1s'], { cwd });
  expect(run).toMatchObject({ status: 0, out: expect.stringContaining('Y') });
});
