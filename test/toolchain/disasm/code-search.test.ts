import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assemble, disassemble, flatten, readNotesFile } from '../../../src/index.js';
import { findCode } from '../../../src/toolchain/disasm/code-search.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { code, GETC, PUTC, USART_9600 } from '../../support/machines.js';

const WORK = (name) => `${name}: LHLD 3C00H ! CALL PUTC ! SHLD 3C00H ! RET`;

test.each([
  [
    'text after a CALL',
    `CALL SAY ! DB 'READY 1',0 ! JMP 0 ! SAY: POP H ! NEXT: MOV A,M ! INX H ! ORA A ! JNZ NEXT ! PCHL`,
  ],
  [
    'text that ends with bit 7',
    `CALL SAY ! DB 'PG','M'+80H ! JMP 0 ! SAY: POP H ! NEXT: MOV C,M ! CALL PUTC ! MOV A,M ! INX H ! ORA A ! JP NEXT ! PCHL`,
  ],
  ['a parameter after an RST', `RST 1 ! DB 0C3H ! JMP 0 ! ORG 8 ! XTHL ! CMP M ! INX H ! XTHL ! RET`],
  [
    'a table of commands',
    `ORG 100H ! CALL GETC ! LXI H,TABLE ! CALL PUTC ! PCHL ! TABLE: DB 'A' ! DW ONE ! DB 'B' ! DW TWO ! DB 0 ! ${WORK('ONE')} ! ${WORK('TWO')}`,
  ],
  ['a pushed return address', `ORG 100H ! LXI D,BACK ! PUSH D ! JMP PUTC ! DB 'TEXT',0 ! ${WORK('BACK')}`],
])('the code and the data are told apart with %s', (_, source) => {
  const { segments, lines } = code(`${source} ! ${PUTC} ! ${GETC}`);
  const map = findCode({ segments });
  expect(
    lines.filter(({ kind, address, bytes }) => bytes.some((_, n) => map.isCode(address + n) !== (kind === 'code'))),
  ).toEqual([]);
});

test('the source says who calls each routine, and what the words to the chips mean', () => {
  const source = disassemble(
    code(`${USART_9600} ! MVI A,8AH ! OUT 0EBH ! MVI A,5 ! OUT 0E7H ! CALL GETC ! CALL GETC ! JMP 0 ! ${GETC}`),
  );
  expect(source).toMatch(/8251 mode: 8 bits, no parity, 1 stop bit, clock \/ 16.*8251 command: TxEN DTR RxE ER RTS/s);
  expect(source).toMatch(
    /port 4 out, port 5 in, port 6 low out, high in.*set bit 2 of port 3.*called from 0010 0013.*status: RxRDY/s,
  );
});

test('notes of version 1 give labels, comments, data and code', () => {
  const notes = readNotesFile(readFileSync(new URL('../../samples/v1/notes.yaml', import.meta.url)));
  const image = code("NOP ! JMP 0 ! DW 0 ! DB 'OK' ! DAA ! RPE");
  const source = disassemble(image, { notes });
  expect(source).toMatch(/; after a reset\nBEGIN:.*DW\tBEGIN.*DB\t'OK'.*DAA/s);
  expect(flatten(assemble(source))).toEqual(flatten(image));
  expect(() => readNotesFile('notes: [{ at: 5H, to: 4H, data: text }]', 'n.yaml')).toThrow(
    /n.yaml, line 1.*to is below at/,
  );
});

test('what ran in a trace is code', () => {
  const cwd = folderWith({ 'a.asm': ' LXI H,5\n INX H\n PCHL\n DB 0\n DAA\n HLT' });
  sbc80(['a.asm', '--trace', 'a.trace'], { cwd });
  expect(sbc80(['disasm', 'a.asm'], { cwd }).out).not.toContain('DAA');
  expect(sbc80(['disasm', 'a.asm', '--trace', 'a.trace'], { cwd }).out).toContain('DAA');
});
