import { describe, expect, test } from 'vitest';
import { filesIn } from '../../support/command.js';
import { commandsOn } from '../in-process.js';

const filled = (length, byte) => new Uint8Array(length).fill(byte);
const FILES = {
  'halt.asm': 'START: MVI A,7\n HLT\n',
  'at-zero.asm': ' ORG 0\n HLT\n',
  'hi.asm': " ORG 3D00H\n MVI C,'#'\n CALL 3FAH\n JMP $\n",
  'timeout.asm': ' LDA 8000H\n JMP $\n',
  'forgot.asm': ' LXI SP,4000H\n CALL SHOW\n JMP $\nSHOW: PUSH PSW\n RET\n',
  'module.asm': ' NAME M\n CSEG\nGO: LDA X\n LXI SP,STACK\n DSEG\nX: DS 1\n END GO\n',
  'needy.asm': ' EXTRN FAR\n CSEG\n JMP FAR\n',
  'empty.asm': 'X EQU 1\n',
  'bdos.asm': ' ORG 100H\n LDA 82H\n MOV E,A\n MVI C,2\n CALL 5\n RET\n',
  'ones.bin': filled(1024, 1),
  'twos.bin': filled(1024, 2),
  'large.bin': filled(1025, 1),
  'x.A24.bin': filled(1024, 2),
  'crt.yaml': 'serial: { interface: rs232, baud: 9600 }',
  'clash.yaml': 'cards: [{ type: SBC-016, base: 4000H }, { type: SBC-016, base: 4000H }]',
  't/pass.test.yaml': 'name: passes\nprogram: ../halt.asm\nsteps: [wait: 1ms]',
  'u/fail.test.yaml': 'name: fails\nprogram: ../halt.asm\nsteps: [check: { A: 256-1, B: 1, C: 2 }]',
  'v/bad.test.yaml': 'steps: []',
  'w/warns.test.yaml': 'name: warns\nprogram: ../timeout.asm\nsteps: [wait: 20ms]',
  'w/node_modules/bad.test.yaml': 'steps: []',
  'w/.hidden/bad.test.yaml': 'steps: []',
  'none/readme.txt': 'x',
};
/** Only the files that a line names, since to write them all for each test is slow. */
function on(line) {
  const isNeeded = (name) => name.endsWith('.asm') || line.includes(`./${name.split('/')[0]}`);
  return commandsOn(Object.fromEntries(Object.entries(FILES).filter(([name]) => isNeeded(name))));
}
const sbc80 = (line, input) => on(line).sbc80(line, input);

async function written(line, name) {
  const { folder, sbc80 } = on(line);
  await sbc80(line);
  return filesIn(folder)[name];
}

test.each([
  ['run --speed 0', '"0" is not a speed'],
  ['run --machine ./crt.yaml --punch ./a.tape', 'no Teletype'],
  ['run --coverage ./c.info', 'counts source lines'],
  ['run --vcd-signals bus,clock', '"clock" is not a group of signals'],
  ['run --accept-changed-disks', 'goes with --restore'],
  ['run --drive a.img', '--drive adds to --boot'],
  ['run ./halt.asm --restore ./a.json', 'a snapshot holds its own program'],
  ['run --rom ./ones.bin --restore ./a.json', 'a snapshot holds its own program'],
  ['run --rom ./ones.bin --rom ./twos.bin', 'only once. Make one image of several'],
  ['check ./halt.asm', 'check takes a machine file'],
  ['check ./ones.bin', 'check takes a machine file'],
  ['asm ./empty.asm', 'the source makes no code'],
  ['asm ./needy.asm -o ./a.hex', 'it needs FAR from another module'],
  ['link ./module.asm -o ./a.hex --stack-size 65536', '"65536" is not a size'],
  ['disasm ./halt.asm --entry 2,3', 'the entry point 0003H is not in the image'],
  ['cpm ./at-zero.asm', 'it has bytes at 0000H'],
  ['rom split ./ones.bin --part 2732', 'not "2732"'],
  ['rom builtin basic -o ./a.bin', 'monitor and diagnostic, not "basic"'],
  ['rom join a b c d e -o ./a.bin', 'four ROM sockets'],
  ['rom join ./x.A24.bin ./ones.bin -o ./a.bin', /ones.bin.*not clear which socket/],
  ['rom join ./x.A24.bin A24=./ones.bin -o ./a.bin', /ones.bin.*not clear which socket/],
  ['rom join -o ./x.A24.bin ./ones.bin', 'this is named for A24, which has no part'],
  ['disk create -', 'give the name of a file'],
  ['disk put ./a.img a b --as C', '--as names one file'],
  ['test ./none', 'there is no scenario.yaml'],
  ['test ./t --shard 0/2', '--shard takes I/N'],
  ['test ./t --shard 3/2', '--shard takes I/N'],
  ['test ./t --vary 1 --variation 1', 'not both'],
  ['test ./t --vary x', '--vary takes a whole number'],
  ['test ./t --variation x', '--variation takes a whole number'],
  ['test ./t --baud 110', '--baud goes with --port'],
  ['test ./t --port ./no-device --strict', '--strict needs the twin'],
  ['remote dump 2 1 -o ./a.bin --port ./no-device', 'the range ends at 0001H'],
  ['remote load ./crt.yaml --port ./no-device', 'names no program'],
  ['remote terminal --port ./no-device --baud 49', '--baud takes a rate'],
])('"%s" is refused', async (line, message) => {
  await expect(sbc80(line)).rejects.toThrow(message);
});

describe('run', () => {
  test('takes keys from a pipe', async () => {
    expect(await sbc80('run', 'd0,0\n')).toMatchObject({
      status: 0,
      err: '',
      out: expect.stringContaining('.D0,0\r\n'),
    });
  });

  test('starts a program in RAM after the sign-on', async () => {
    expect((await sbc80('run ./hi.asm')).out).toMatch(/MONITOR\r\n.*#$/s);
  });

  test('--raw does not change keys to upper case', async () => {
    expect((await sbc80('run --raw', 'd')).out).toContain('.d');
  });

  test('--stats tells why the run stopped', async () => {
    const { err } = await sbc80('run ./halt.asm --stats --ignore endless-halt');
    expect(JSON.parse(err)).toMatchObject({ stop: 'halt', states: 14, registers: { a: 7 } });
  });

  test.each([
    ['run ./timeout.asm', 0, /^warning: .*bus-timeout[^\n]*\n$/],
    ['run ./timeout.asm --strict', 1, /failed, as there were warnings/],
    ['run ./timeout.asm --strict --ignore bus-timeout', 0, /^$/],
    ['run ./forgot.asm --strict --stop-after 1ms', 1, /bad-return/],
    ['run ./halt.asm --save -', 0, /"format":"sbc80-snapshot"/],
  ])('"%s" ends with %i', async (line, status, err) => {
    expect(await sbc80(line)).toMatchObject({ status, err: expect.stringMatching(err) });
  });

  test.each([
    ['--trace', /^ +0 {2}0000 {2}START +MVI {2}A,7.*\n.*HLT.*\n$/],
    ['--trace-kind cycles --trace', /^ +0 {2}A2 fetch/],
    ['--coverage', /DA:2,1\n/],
    ['--profile', /14 +100.0% +START/],
    ['--vcd', / SYNC .* port1/s],
  ])('%s writes its file', async (flags, text) => {
    expect(await written(`run ./halt.asm ${flags} ./out`, 'out')).toMatch(text);
  });

  test('--punch keeps what the Teletype got', async () => {
    expect(await written('run --punch ./out', 'out')).toBe('\r\n80/10 MONITOR\r\n.');
  });

  test('--restore goes on from --save', async () => {
    const { sbc80 } = on('');
    const first = await sbc80('run --stop-after 900ms --save ./a.json');
    const second = await sbc80('run --restore ./a.json');
    expect(first.out).toMatch(/^\r\n80\/10/);
    expect(second.out).toMatch(/TOR\r\n\.$/);
    expect(first.out + second.out).toBe('\r\n80/10 MONITOR\r\n.');
  });
});

test('cpm passes on the command tail', async () => {
  expect(await sbc80('cpm ./bdos.asm Q --folder ./')).toEqual({ status: 0, out: 'Q', err: '' });
});

describe('debug', () => {
  test('echoes each piped command, skips comments, and ends at quit', async () => {
    const { out, status } = await sbc80('debug ./halt.asm', 'p 1\n\n# note\nquit\np 2\n');
    expect(out.split('\n').slice(2)).toEqual(['(sbc80) p 1', '0001H  1', '(sbc80) # note', '(sbc80) quit', '']);
    expect(status).toBe(0);
  });

  test("starts at the program, and ends the board's line before it speaks", async () => {
    expect((await sbc80('debug ./hi.asm', 'c\n')).out).toMatch(/\n3D00H {2}MVI.*#\nThe machine is waiting/s);
  });

  test('goes on after a mistake, and ends with 2', async () => {
    expect(await sbc80('debug ./halt.asm', 'save -\nhelp back\n')).toEqual({
      status: 2,
      err: 'give the name of a file\n',
      out: expect.stringMatching(/help back\nback \[N\] +go back one instruction\nAn address/),
    });
  });
});

test.each([
  ['check', 0, /No conflicts\.\n$/],
  ['check ./clash.yaml', 1, /\n\nConflict: .*4000H/],
  ['disasm ./halt.asm', 0, /MVI\s+A,0?7H?.*\n\s+HLT/],
  ['rom info ./ones.bin', 0, /^ones.bin\n {2}Size +1,024 bytes\n {2}Sum +0400H\n.*\n.*\n {2}Known +no\n/],
  ['rom info ./ones.bin@401H', 0, /Size +1,025 bytes from 0400H\n/],
  ['rom builtin monitor -o ./a.bin', 0, /^a.bin: 0000H-07FFH, sum ....H, for two 2708s, in A23 and A24/],
  [
    'rom join ./ones.bin ./twos.bin -o ./a.bin',
    0,
    /^A23 {2}0000H-03FFH {2}ones.bin\nA24 {2}0400H-07FFH {2}twos.bin\n$/,
  ],
  ['rom join a23=./large.bin -o ./a.bin', 0, /^A23 {2}0000H-07FFH {2}large.bin\n$/],
  [
    'rom split ./large.bin',
    0,
    /^A23 {2}2708 {2}0000H-03FFH {2}sum 0400H {2}large.A23.bin\nA24 {2}2708 {2}0400H-07FFH /,
  ],
  ['test ./t', 0, /^ok {4}passes {2}\(1 ms\)\n1 passed, 0 failed\n$/],
  ['test ./t ./u', 1, /\nFAIL {2}fails .*expected: .*\n1 passed, 1 failed\n$/s],
  ['test ./u ./t --shard 1/2', 0, /passes/],
  ['test ./u ./t --shard 2/2', 1, /fails/],
  ['test ./t ./v', 2, /\nERROR v.bad.test.yaml\n1 passed, 1 failed\n$/],
  ['test ./u --variation 3', 1, /to repeat it: --variation 3\n/],
  ['test ./w', 0, /\n1 passed, 0 failed\n$/],
  ['test ./w --strict', 1, /bus-timeout/],
])('"%s" ends with %i and its report', async (line, status, out) => {
  expect(await sbc80(line)).toMatchObject({ status, out: expect.stringMatching(out) });
});

test.each([
  ['asm ./halt.asm', 'halt.hex', /^:030000003E077642/],
  ['asm ./module.asm -o ./a.bin', 'a.bin', '\x3a\x00\x3c\x31\x00\x40'],
  ['asm ./module.asm', 'module.obj', 'M'],
  ['asm ./halt.asm --symbols ./a.sym', 'a.sym', '0000 START'],
  ['link ./module.asm -o ./a.bin --data 3D00H --stack 3E00H --stack-size 10H', 'a.bin', '\x3a\x00\x3d\x31\x10\x3e'],
  ['link ./module.asm -o ./a.bin --code 40H --restart0', 'a.bin', '\xc3\x40\x00\xff'],
  ['rom join ./x.A24.bin -o ./a.bin', 'a.bin', `${'\xff'.repeat(1024)}\x02`],
  ['rom split ./large.bin --format hex -o ./roms', 'roms/large.A24.hex', /^:1000000001FF/],
  ['test ./t --junit ./r.xml', 'r.xml', 'name="passes"'],
  ['test ./t --coverage ./c.info', 'c.info', 'DA:1,1'],
])('"%s" writes %s', async (line, name, contents) => {
  expect(await written(line, name)).toMatch(contents);
});

test('rom split warns of an old image for a socket that is now empty', async () => {
  const { sbc80 } = commandsOn({ 'x.bin': filled(9, 1), 'x.A24.bin': filled(1024, 2) });
  expect((await sbc80('rom split ./x.bin')).err).toMatch(/^warning: x.A24.bin is left from before[^\n]*\n$/);
});

describe('disk', () => {
  test.each([
    ['./a.img', 'raw', 'single, for an SBC-201', 26],
    ['./a.imd --density double', 'ImageDisk', 'double, for an SBC-202', 52],
  ])('create %s makes what info describes', async (args, format, density, sectors) => {
    const { sbc80 } = commandsOn();
    await sbc80(`disk create ${args}`);
    expect((await sbc80(`disk info ${args.split(' ')[0]}`)).out.split('\n')).toEqual(
      expect.arrayContaining([
        `Format    ${format}`,
        `Density   ${density}`,
        `Geometry  77 tracks of ${sectors} sectors of 128 bytes`,
        'Flaws     none',
      ]),
    );
  });

  test('an image is replaced only with --force', async () => {
    const { sbc80 } = commandsOn();
    await sbc80('disk create ./a.img');
    await expect(sbc80('disk create ./a.img')).rejects.toThrow('add --force');
    expect((await sbc80('disk create ./a.img --force')).status).toBe(0);
  });

  test('text gets CR LF on the diskette, and LF again on the way back', async () => {
    const { sbc80 } = commandsOn({ 'a.txt': 'one\ntwé' });
    await sbc80('disk create ./a.img');
    expect((await sbc80('disk put ./a.img ./a.txt --text --as B.TXT')).err).toContain('not ASCII');
    await sbc80('disk convert ./a.img ./a.imd');
    expect((await sbc80('disk list ./a.imd')).out).toBe('B.TXT      10\n');
    expect((await sbc80('disk get ./a.imd B.TXT -o -')).out).toMatch(/^one\r\ntw\?\r\n/);
    expect((await sbc80('disk get ./a.imd B.TXT -o - --text')).out).toBe('one\ntw?\n');
  });
});
