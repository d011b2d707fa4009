import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '../../../src/core/random.js';
import { monitorImage } from '../../../src/hardware/roms/known-roms.js';
import { assemble, flatten, readMachineFile, revive } from '../../../src/index.js';
import { folderWith, sbc80 } from '../../support/command.js';
import { exampleConfig } from '../../support/examples.js';
import { bytes, code, GETC, PUTC, pass, USART_9600, watched } from '../../support/machines.js';

/** One dump for each part that has anything in it, last first, with names that tell nothing. */
function dumpsOf(image, size = 1024) {
  const parts = Array.from({ length: 0x10000 / size }, (_, n) => flatten(image, n * size, (n + 1) * size));
  return parts
    .filter((part) => part.some((byte) => byte !== 0xff))
    .reverse()
    .map((part, n) => ({ file: `chip${n}.bin`, bytes: part }));
}

function run({ files }, keys) {
  const read = (file) => ({ file, source: files.get(file) });
  const machine = watched(readMachineFile(files.get('machine.yaml'), { read }));
  machine.printer.listen((byte) => machine.output.emit(byte));
  machine.type(keys);
  pass(machine, 12_000);
  return machine;
}

const PUTS = `PUTS: MOV A,M ! ORA A ! RZ ! MOV C,A ! CALL PUTC ! INX H ! JMP PUTS ! ${PUTC} ! ${GETC}`;
const ECHO = 'ECHO: CALL GETC ! CALL PUTC ! JMP ECHO';
const MONITOR = { segments: [{ address: 0, bytes: monitorImage() }] };

test.each([
  ['light-chaser', '', '', /A7: SBC-902/],
  ['printer', '', /\w+ \w+/, /interrupts:.*- port1/s],
  ['serial-echo', 'it lives\r', 'it lives', /interrupts:.*- rxrdy/s],
  ['stopwatch', '', '', /guess: .*\n *- \{ type: pulse, pin: J1-49/],
  ['switches', '', '', /A11: "7437"/],
  ['xmodem', '', /\w/, /baud: 9600/],
])('the example %s revives to a machine with no warning', (name, keys, printed, setting) => {
  const revival = revive(dumpsOf(exampleConfig(name).program));
  const machine = run(revival, keys);
  expect([revival.faults, machine.warned]).toEqual([[], []]);
  expect(machine.printed).toMatch(printed);
  expect(revival.files.get('machine.yaml')).toMatch(setting);
});

test('the monitor is named, holds a dialogue, and comes out the same from dumps in any order', () => {
  const revival = revive(dumpsOf(MONITOR));
  expect(revival.files.get('report.txt')).toMatch(/chip1.bin holds sbc80's monitor, for A23/);
  expect(run(revival, 'D0,0\r').printed).toMatch(/MONITOR.*0000 3E/s);
  expect(revive(dumpsOf(MONITOR).reverse()).files).toEqual(revival.files);
  expect(flatten(assemble(revival.files.get('firmware.asm')), 0, 2048)).toEqual(flatten(MONITOR, 0, 2048));
});

describe('firmware that needs cards', () => {
  test.each([
    [
      'RAM on a card, and a converter that must be ready',
      `LXI SP,0A000H ! ${USART_9600} ! OUT 41H ! WAIT: IN 40H ! ANI 80H ! JNZ WAIT ! IN 41H ! STA 8000H
       LXI H,TEXT ! CALL PUTS ! ${ECHO} ! ${PUTS} ! TEXT: DB 'METER',0`,
      1024,
      /SBC-016, base: 8000H.*stand-in, base: 40H, size: 2, reads: \[7FH/s,
    ],
    [
      'a PROM card, and a part that holds only text',
      `LXI SP,4000H ! ${USART_9600} ! LXI H,TEXT ! CALL PUTS ! JMP ECHO ! ORG 400H ! DB 0 ! TEXT: DB 'METER',0
       ORG 6000H ! ${ECHO} ! ${PUTS}`,
      1024,
      /A24: A24.bin.*SBC-416, base: 6000H/s,
    ],
    [
      '2716s, an identity to match, and a clock to follow',
      `LXI SP,4000H ! CALL FIND ! CALL EDGE ! CALL HELLO ! JMP ECHO
       ORG 800H ! FIND: IN 10H ! CPI 5AH ! JNZ FIND ! RET ! EDGE: IN 20H ! ANI 4 ! JZ EDGE ! LOW1: IN 20H ! ANI 4 ! JNZ LOW1 ! RET
       ORG 1000H ! HELLO: ${USART_9600} ! LXI H,TEXT ! JMP PUTS ! ${ECHO} ! ${PUTS} ! TEXT: DB 'METER',0`,
      2048,
      /part: "2716".*reads: \[5AH\].*toggles: \[4\]/s,
    ],
    [
      'a long delay, and a pin that must be low',
      `LXI SP,4000H ! MVI D,12 ! LXI B,0 ! SLOW: DCX B ! MOV A,B ! ORA C ! JNZ SLOW ! DCR D ! JNZ SLOW ! ${USART_9600}
       WAIT: IN 0E5H ! ANI 4 ! JNZ WAIT ! LXI H,TEXT ! CALL PUTS ! ${ECHO} ! ${PUTS} ! TEXT: DB 'METER',0`,
      1024,
      /type: switches, pins: port2, closed: 4/,
    ],
  ])('%s', (_, source, size, settings) => {
    const revival = revive(dumpsOf(code(source), size));
    const machine = run(revival, 'OK');
    expect([revival.faults, machine.warned, machine.printed]).toEqual([[], [], 'METEROK']);
    expect(revival.files.get('machine.yaml')).toMatch(settings);
  });
});

describe('it says why it cannot succeed', () => {
  const [second, first] = dumpsOf(MONITOR);
  const one = (contents) => [{ file: 'a.bin', bytes: contents }];
  const split = dumpsOf(code(`LXI SP,4000H ! ${USART_9600} ! JMP ECHO ! ORG 400H ! ${ECHO} ! ${PUTS}`));
  const withStart = (start) => dumpsOf(code(`LXI SP,4000H ! ${start} ! ${USART_9600} ! ${ECHO} ! ${PUTS}`));

  test.each([
    ['a blank part', one(new Uint8Array(1024).fill(0xff)), /blank/],
    ['random bytes', one(randomBytes(5, 2048)), /no dump looks like 8080 code/],
    [
      'a dump that is cut short',
      one(flatten(code(`LXI SP,4000H ! JMP ECHO ! DS 99 ! ${ECHO} ! ${PUTS}`), 0, 50)),
      /cut short/,
    ],
    ['nothing to show', dumpsOf(code('LXI SP,4000H ! CALL IDLE ! IDLE: JMP IDLE')), /no sign of life/],
    [
      'two readings that differ',
      [first, second, { file: 'again', bytes: second.bytes.with(5, 0) }],
      /two readings.*0005H/,
    ],
    ['random bytes beside code', [first, second, ...one(randomBytes(5, 1024))], /a.bin looks like random bytes/],
    ['no part for its text', withStart('LXI H,400H ! MOV A,M'), /reads 0400H, in an empty socket/],
    ['no first part', [split[0]], /first EPROM is missing/],
    ['no second part', [split[1]], /goes to 0400H, where no dump is/],
    [
      'a damaged known part',
      [second, { ...first, bytes: first.bytes.with(0x200, first.bytes[0x200] ^ 4) }],
      /nearly sbc80's monitor.*0200H is/,
    ],
    ['a stuck bit', one(first.bytes.map((byte) => byte | 8)), /stuck bit: D3/],
    ['code for a Z80', withStart('MVI B,2 ! DB 10H,0FEH'), /for a Z80/],
    ['code for an 8085', withStart('MVI A,0FH ! DB 30H'), /for an 8085/],
    [
      'code for another board',
      dumpsOf(code('LXI SP,800H ! GO: CALL PUT ! JMP GO ! PUT: OUT 11H ! RET')),
      /another board/,
    ],
  ])('%s', (_, dumps, fault) => {
    expect(revive(dumps).faults.join()).toMatch(fault);
  });
});

test('the command keeps what the user has changed, and reads their notes', () => {
  const [dump] = dumpsOf(exampleConfig('serial-echo').program);
  const cwd = folderWith({ 'x.bin': dump.bytes });
  const path = (name) => join(cwd, 'out', name);
  const again = () => sbc80(['revive', 'x.bin', '-o', 'out'], { cwd });
  expect(again()).toMatchObject({ status: 0, out: expect.stringContaining('Type something.') });
  const edited = `${readFileSync(path('machine.yaml'))}seed: 2\n`;
  writeFileSync(path('machine.yaml'), edited);
  writeFileSync(path('notes.yaml'), 'notes: [{ at: 38H, label: RXINT, comment: takes a key }]');
  expect(again().err).toMatch(/machine.yaml is not as revive left it.*machine.new.yaml/);
  expect(readFileSync(path('machine.yaml'), 'utf8')).toBe(edited);
  expect(readFileSync(path('firmware.asm'), 'utf8')).toMatch(/; takes a key\nRXINT:/);
  expect(sbc80(['debug', 'out/machine.yaml'], { cwd, input: 'list RXINT 1\n' }).out).toMatch(
    /RXINT.*PUSH PSW.*takes a key/s,
  );
});

test("a plugin adds types of card and device, and a machine file's own words cannot", () => {
  const cwd = folderWith({
    'own.mjs': `export default {
      cards: { clock: ({ hour }) => ({ name: 'clock', attach: (slot) => slot.ports(0x20, 1, { read: () => Number(hour) }) }) },
      devices: { jumper: ({ pin }) => ({ name: 'jumper', attach: (host) => host.pins(pin).drive(0) }) },
    };`,
    'a.asm': bytes(' IN 20H\n MOV B,A\n IN 0E8H\n JMP $'),
    'm.yaml':
      'program: a.asm\nsockets: { A7: SBC-902, A8: SBC-902 }\ncards: [{ type: clock, hour: 11 }]\ndevices: [{ type: jumper, pin: port4.0 }]',
  });
  expect(sbc80(['m.yaml', '--plugin', 'own.mjs', '--stats'], { cwd }).err).toMatch(/^\{.*"a":254,.*"b":11,/);
  expect(sbc80(['m.yaml'], { cwd })).toMatchObject({ status: 2, err: expect.stringContaining('the type must be') });
});
