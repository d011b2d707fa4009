import { describe, expect, test } from 'vitest';
import { bootImage } from '../../support/disks.js';
import { all, attributes, dropFile, key, named, one, press, submit, text, texts, usePage } from '../../support/page.js';
import { machine, savedBytes, show } from '../../support/views.js';
import { LAMPS } from '../../support/workbench.js';

usePage();

describe('the board', () => {
  test('has a jumper that the keyboard fits, and shows the conflict', async () => {
    await show('BoardView', machine('board: 80/10'));
    expect(named(/^Jumper 65-66/)).toBeUndefined();
    await key(named(/^Jumper 4-7:/), ' ');
    expect(texts('.jumper.conflict')).toEqual(expect.arrayContaining(['4-7', '4-8']));
    expect(texts('.jumper.fitted:not(.conflict)')).toContain('1-2');
    expect(text('.conflict-note')).toMatch(/^Conflict:/);
    expect(texts('.pairs div').slice(-2)).toEqual(['added4-7', 'removednone']);
  });

  test('has sockets that take a part and give up a ROM', async () => {
    const bench = await show('BoardView', machine(''));
    await press(/^Socket A7: empty/);
    expect(text('dialog [aria-pressed=true]')).toBe('Empty');
    await press(/^7437/);
    expect(bench.build.board.sockets).toEqual({ A7: '7437' });
    expect(one('dialog')).toBeNull();
    await press(/^ROM socket A24: 8708, at 0400H; .*; sum/);
    expect(text('dialog h2')).toBe('ROM socket A24: 0400H-07FFH');
    await press('Download its image');
    expect(await savedBytes()).toEqual(bench.build.board.rom.A24);
    await press('Take it out');
    await dropFile(named(/^ROM socket A24: empty/), 'x.bin', new Uint8Array([1, 2]));
    expect(bench.build.board.romFiles.A24).toBe('x.bin');
  });

  test('shows the last cycle while paused', async () => {
    await show('BoardView', LAMPS, 9);
    expect(text('.board-caption')).toMatch(/^Last cycle: output, address E4H, data 05H, answered by .*8255/);
    expect(text('.values')).toBe('addr E4 data 05');
    expect(one('.selected').getAttribute('data-selected')).toBe('A19');
    expect(text('[data-pins=J1] .levels')).toMatch(/^pins 1:FA 2:.. 3:..$/);
    expect(text('[data-pins=J2] .levels')).toMatch(/^pins 4:.. 5:.. 6:..$/);
    expect(attributes('[data-pins=J1] .pin', 'class').slice(0, 3)).toEqual(['pin low', 'pin high', 'pin low']);
    await press(/^8251/);
    expect(text('.board-caption')).toMatch(/^8251: /);
  });

  test('may be the second of two', async () => {
    const bench = await show('BoardView', machine('peer: { board: 80/10A }'));
    expect(texts('.one-board h2')).toEqual(['The first board', 'The second board']);
    await press(all('[aria-label^="Jumper 52-53"]')[1]);
    expect(bench.build.peer.jumpers).toContain('52-53');
    expect(bench.build.board.jumpers).not.toContain('52-53');
  });

  test('is not drawn from a bad file', async () => {
    await show('BoardView', machine('board: 99'));
    expect(text('.vacant')).toBe('The board will be drawn once machine.yaml can be read.');
  });

  test('has a cage for cards and diskettes', async () => {
    await show('Cage', machine(''));
    await submit(named('A card to add'), 'SBC-202 double-density controller');
    expect(texts('.drive b')).toEqual(['Drive 0', 'Drive 1', 'Drive 2', 'Drive 3']);
    await dropFile(all('.drive')[1], 'a.img', bootImage('HLT', 'double'));
    expect(texts('.drive span')).toEqual(['empty', 'a.img, track 0', 'empty', 'empty']);
    await press('Eject drive 1');
    expect(texts('.drive span')[1]).toBe('empty');
    await press(/^Remove the SBC-202/);
    expect(all('.card')).toHaveLength(1);
  });

  test('has a sheet to print', async () => {
    await show('JumperSheet', machine('board: 80/10'));
    expect(text('h2')).toBe('Mine: jumper sheet for an SBC 80/10');
    expect(texts('h3').slice(-2)).toEqual(['EPROMs', 'Every jumper']);
    expect(texts('h3')).not.toContain('Conflicts');
    const rows = texts('section:last-child tr').map((row) => /^(4-[78]|65-66)(FIT|open)/.exec(row)?.[0]);
    expect(rows.filter(Boolean).sort()).toEqual(['4-7open', '4-8FIT']);
  });
});
