import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Diskette, diskSystem, writeDiskImage } from '../../../src/index.js';
import { folderWith, sbc80, startOnTerminal, until } from '../../support/command.js';
import { bootable, bootImage, CO, CSTS, ECHO, IOCHK, IOSET, MEMCK, RI } from '../../support/disks.js';
import { dialogue, settle } from '../../support/machines.js';

describe('booting', () => {
  test.each([
    ['single', 'raw'],
    ['double', 'raw'],
    ['single', 'imd'],
    ['double', 'imd'],
  ])('a %s-density %s image, with RAM at 0', (density, format) => {
    const cwd = folderWith({ 'a disk': bootImage(ECHO, density, format) });
    expect(sbc80(['run', '--boot', 'a disk', '--strict'], { cwd, input: 'Hi' })).toEqual({
      status: 0,
      out: '>Hi',
      err: '',
    });
    expect(readdirSync(cwd)).toEqual(['a disk']);
  });

  test('the entry points of the MDS monitor', () => {
    const source = `MVI C,42H ! CALL ${IOSET} ! CALL ${IOCHK} ! MOV D,A ! CALL ${CSTS} ! MOV E,A ! W: CALL ${CSTS} ! ORA A ! JZ W ! MOV H,A ! CALL ${MEMCK} ! JMP $`;
    expect(dialogue(diskSystem([bootable(source)]), 'x').registers).toMatchObject({
      d: 0x42,
      e: 0,
      h: 0xff,
      b: 0xf6,
      a: 0xc0,
    });
  });

  test('the reader entry reads a tape to its end', () => {
    const config = diskSystem([bootable(`GO: CALL ${RI} ! JC $ ! MOV C,A ! CALL ${CO} ! JMP GO`)], {
      serial: { interface: 'current-loop' },
    });
    expect(dialogue(config, '', 'TAPE').printed).toBe('TAPE');
  });

  test('a blank diskette is explained, and another can be booted in its place', () => {
    const machine = dialogue(diskSystem([Diskette.blank('single')]), '');
    expect(machine.printed).toContain('NO SYSTEM ON THE DISKETTE');
    machine.changeDiskette(0, bootable(ECHO));
    machine.type(' ');
    expect(settle(machine).printed).toMatch(/>$/);
  });

  test('the menu changes a diskette', async () => {
    const terminal = await startOnTerminal(
      '$SBC80 --boot a.img --speed max',
      folderWith({ 'a.img': writeDiskImage(Diskette.blank('single')), 'b.img': bootImage(ECHO) }),
    );
    await until(() => terminal.out.includes('PRESS A KEY'));
    terminal.pty.write('\x1dd0 b.img\r  ok');
    await until(() => terminal.out.includes('> ok'));
    terminal.pty.write('\x1dq');
    expect(await terminal.exit).toBe(0);
  });
});
