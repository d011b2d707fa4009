import { describe, expect, test, vi } from 'vitest';
import { CONNECTORS, chipsOf, romBox } from '../../../src/web/views/board/board-layout.js';
import { describeChip } from '../../../src/web/views/board/chip-help.js';
import { Dip } from '../../../src/web/views/board/dip.js';
import { describeLive, LiveOverlay } from '../../../src/web/views/board/live-overlay.js';
import { bootImage } from '../../support/disks.js';
import {
  all,
  attributes,
  dropFile,
  fill,
  fire,
  key,
  named,
  one,
  press,
  submit,
  text,
  texts,
  usePage,
} from '../../support/page.js';
import {
  boardWith,
  frameWith,
  machine,
  numbersOf,
  savedBytes,
  setState,
  show,
  showState,
} from '../../support/views.js';
import { bytesOf, LAMPS } from '../../support/workbench.js';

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

const REPORT = { conflicts: [], sections: [] };
const showBoard = (build = {}, state = {}) =>
  showState('BoardView', { build: { board: boardWith(), report: REPORT, ...build }, ...state });
const boxOf = (element) => numbersOf(element, 'x', 'y', 'width', 'height');

describe("the board's drawing", () => {
  test('has a caption that follows the pointer and the focus, until a step', async () => {
    const bench = await showBoard();
    const caption = () => text('.board-caption');
    await fire(named(/^Socket A4/), 'pointerenter');
    await fire(one('.board-frame'), 'pointerleave', { pointerType: 'touch' });
    expect(caption()).toMatch(/^Socket A4: empty/);
    await fire(one('.board-frame'), 'pointerleave', { pointerType: 'mouse' });
    expect(caption()).toMatch(/^Point at a chip/);
    await fire(named(/^Socket A5/), 'focus');
    expect(attributes('.control:not([tabindex="-1"])', 'aria-label')).toEqual([caption()]);
    expect(named(/^Socket A5/).getAttribute('tabindex')).toBe('0');
    await setState(bench, { frame: frameWith({ live: { moment: '1', pins: [] } }) });
    expect(caption()).toMatch(/^No bus cycle/);
  });

  test('turns a jumper over by Enter, and by no other key', async () => {
    const bench = await showBoard({ board: boardWith({ jumpers: ['4-8'] }) });
    const jumper = named(/^Jumper 4-8:/);
    await key(jumper, 'a');
    expect((await key(jumper, 'Enter')).defaultPrevented).toBe(true);
    expect(bench.edit.mock.calls).toEqual([[{ kind: 'jumper', peer: false, jumper: '4-8', fitted: false }]]);
    expect(all('.wire').map((wire) => wire.closest('.control'))).toEqual([jumper]);
  });

  test('puts each jumper in a tile of its own, in rows', async () => {
    await showBoard();
    const [first, beside, below] = ['40-41', '41-42', '41-43'].map((name) =>
      boxOf(named(new RegExp(`^Jumper ${name}`)).firstChild),
    );
    expect(beside).toEqual({ ...first, x: first.x + first.width });
    expect(below).toEqual({ ...first, y: first.y + first.height });
  });

  test('spaces the fingers evenly on each connector', async () => {
    await showBoard();
    for (const fingers of all('.fingers')) {
      const { x, y, width, height } = boxOf(fingers.previousSibling);
      const points = [...fingers.getAttribute('d').matchAll(/M([\d.]+) (\d+)v22/g)].map((match) => match.map(Number));
      expect(points[0][1] - x).toBeCloseTo(x + width - points.at(-1)[1]);
      expect([0, 560 - height]).toContain(y);
      expect(points[0][2] - y).toBe(y === 0 ? 1 : 3);
    }
    expect(all('.fingers')).toHaveLength(5);
  });

  test('shows what is fitted', async () => {
    const romReports = { A24: { sum: 0x1234, known: [] } };
    await showBoard({ board: boardWith({ sockets: { A3: 'SBC-902' }, rom: { A24: [0] }, romReports }) });
    expect(text('[aria-label^="Socket A3: 902,"] .part')).toBe('902');
    expect(texts('.dip.eprom:not(.empty) .part')).toEqual(['8708']);
    expect(all('.window')).toHaveLength(1);
    expect(all('.empty .notch, .empty .part')).toEqual([]);
    expect(texts('.ceramic .part')).toEqual(['8080A']);
    expect(texts('.sum')).toEqual(['1234']);
    const halo = boxOf(named(/^ROM socket A24/).firstChild);
    expect(numbersOf(one('.sum'), 'x')).toEqual({ x: halo.x + halo.width / 2 });
  });

  test('marks a conflict only on the board that has it', async () => {
    const board = boardWith({ jumpers: ['4-8'] });
    const report = { ...REPORT, conflicts: [{ peer: true, jumpers: ['4-8', '4-7'], cause: 'Cause', mend: 'Fix' }] };
    await showBoard({ board, peer: board, report });
    expect(all('.two .one-board').map((half) => half.querySelectorAll('.conflict').length)).toEqual([0, 1]);
    expect(texts('.board-caption')).toEqual([expect.stringMatching(/^Point at/), '']);
    expect(attributes('svg.board', 'aria-label')[1]).toMatch(/^The second board\./);
  });

  test('has a choice of model, and a sheet to print', async () => {
    vi.stubGlobal('print', vi.fn());
    const bench = await showBoard();
    await press('Print the jumper sheet');
    await fill(one('label select'), '80/10');
    expect(print).toHaveBeenCalledOnce();
    expect(bench.edit).toHaveBeenCalledWith({ kind: 'set', changes: [[['board'], '80/10']] });
  });

  test('is left blank until the first build', async () => {
    await showState('BoardView');
    expect(text('.vacant')).toBe('');
  });
});

describe('a chip', () => {
  test.each([
    ['upright', 28, 58, 7, /rotate\(-90\)/],
    ['lying', 220, 44, 20, /rotate\(0\)/],
  ])('that is %s has two centred rows of pins', async (_, width, height, pairs, turn) => {
    await showState(Dip, {}, { x: 0, y: 0, width, height, part: 'X' });
    const pins = [
      ...one('.pins')
        .getAttribute('d')
        .matchAll(/M(\S+) ([-\d.]+)/g),
    ].map((match) => match.map(Number));
    expect(pins).toHaveLength(2 * pairs);
    expect(pins[0][1] + pins.at(-1)[1]).toBeCloseTo(width);
    expect(pins[0][2] + pins.at(-1)[2]).toBeCloseTo(height);
    expect(Math.min(pins[0][1], pins[0][2])).toBeLessThan(0);
    expect(one('.part').getAttribute('transform')).toMatch(turn);
    expect(one('.part').getAttribute('transform')).toContain(`translate(${width / 2} `);
  });

  test.each([
    [{ ceramic: true }, '.lid'],
    [{ kind: 'eprom' }, '.die'],
  ])('%j has its %s in the middle', async (kind, selector) => {
    await showState(Dip, {}, { x: 0, y: 0, width: 100, height: 60, part: 'X', ...kind });
    const { x, y, width, height } = boxOf(one(selector));
    expect(x + width / 2).toBe(50);
    expect(y + height / 2).toBe(Number(one('.window')?.getAttribute('cy') ?? 30));
  });

  test('an 8255 is explained with its addresses', () => {
    expect(describeChip({ part: '8255', designator: 'A20' })).toEqual({
      name: '8255 at A20',
      help: 'Parallel ports 4, 5 and 6, at E8H, E9H and EAH, on J2. A mode word to EBH makes each an input or an output.',
    });
  });
});

describe('the overlay', () => {
  const pins = [
    { J1: 0x030201, J2: 0x060504 },
    { J1: 0, J2: 0xffffff },
  ];
  const cycle = { status: 0x82, address: 0x1234, data: 0x56 };
  const overlay = (live, peer = false) => showState(LiveOverlay, {}, { live: { pins, ...live }, model: '80/10', peer });
  const ram = chipsOf('80/10').filter(({ part }) => part === '8111');
  const multibus = CONNECTORS[3];

  test.each([
    ['A23', romBox(0)],
    ['RAM', { ...ram[0], width: ram[7].x + ram[7].width - ram[0].x }],
    ['P1', { x: multibus.x, y: 534, width: multibus.width, height: 24 }],
  ])('rings %s with a margin, and leads the bus to its nearer side', async (part, { x, y, width, height }) => {
    await overlay({ cycle, responder: { part } });
    expect(boxOf(one('.selected'))).toEqual({ x: x - 7, y: y - 7, width: width + 14, height: height + 14 });
    const side = part === 'RAM' ? x - 7 : x + width + 7;
    expect(one('.bus').getAttribute('d')).toBe(`M370 250H350V${y + height / 2}H${side}`);
  });

  test('shows each port, and each pin over its finger', async () => {
    await overlay({ cycle });
    expect(texts('.levels')).toEqual(['pins 1:01 2:02 3:03', 'pins 4:04 5:05 6:06']);
    expect(attributes('[data-pins=J1] .high', 'data-pin')).toEqual(['J1-43', 'J1-5', 'J1-25', 'J1-29']);
    const [first, last] = ['J1-1', 'J1-49'].map((pin) => boxOf(one(`[data-pin=${pin}]`)));
    const [{ x, width }] = CONNECTORS;
    expect(first.x - x).toBeCloseTo(x + width - last.x - last.width);
  });

  test("shows the second board's pins, and not the first board's cycle", async () => {
    await overlay({ cycle, responder: { part: 'RAM' } }, true);
    expect(texts('text')).toEqual(['pins 1:00 2:00 3:00', 'pins 4:FF 5:FF 6:FF']);
  });

  test.each([
    [0x82, 'addr 1234 data 56', 'Last cycle: memory read, address 1234H, data 56H. Blue pins are low.'],
    [0x42, 'addr 34 data 56', 'Last cycle: input, address 34H, data 56H. Blue pins are low.'],
    [0x8a, 'addr 1234 data --', 'Last cycle: the CPU halts.'],
  ])('for the status %i shows %s', async (status, values, caption) => {
    const live = { cycle: { ...cycle, status } };
    await overlay(live);
    expect(text('.values')).toBe(values);
    expect(describeLive(live)).toBe(caption);
  });
});

describe("a ROM socket's dialog", () => {
  async function open(board) {
    const { RomSocketDialog } = await import('../../../src/web/views/board/socket-dialogs.js');
    const onClose = vi.fn();
    return { onClose, bench: await showState(RomSocketDialog, {}, { board, peer: true, socket: 'A23', onClose }) };
  }

  test('for an empty socket offers only an image or another part', async () => {
    const { bench } = await open(boardWith());
    expect(texts('button:disabled')).toEqual(['Download its image', 'Take it out']);
    await fill(one('select'), '2716');
    expect(bench.edit).toHaveBeenCalledWith({ kind: 'set', peer: true, changes: [[['rom', 'part'], '2716']] });
  });

  test('describes its ROM, and closes when that is taken out', async () => {
    const romReports = { A23: { sum: 1, crc32: 'ABCD', known: [], doubts: ['odd'] } };
    const { onClose } = await open(boardWith({ rom: { A23: [1] }, romReports }));
    expect(texts('dd')).toEqual(["the project's firmware", '0001H', 'ABCD', 'odd']);
    await press('Take it out');
    expect(onClose).toHaveBeenCalledOnce();
  });
});

describe('the card cage', () => {
  test("invites a diskette, and keeps the disk system's own cards", async () => {
    const bench = await showState('Cage', { build: { cards: [{ name: 'SBC-201', detail: 'x' }] } });
    expect(texts('.cage button')).toEqual(['Choose']);
    await submit(named('A card to add'), 'SBC-016 RAM at 8000H');
    expect(bench.edit).toHaveBeenCalledWith({ kind: 'card', card: { type: 'SBC-016', base: '8000H' } });
  });

  test('saves a diskette, and ejects it without a restart', async () => {
    const frame = frameWith({ drives: [{ file: 'a.img', track: 2 }] });
    const bench = await showState('Cage', { files: { 'a.img': [1, 2] }, frame });
    await press('Save the diskette in drive 0');
    await press('Eject drive 0');
    expect(await savedBytes()).toEqual(bytesOf([1, 2]));
    expect(bench.edit).toHaveBeenCalledWith({ kind: 'drive', drive: 0 }, new Map(), { rebuild: false });
  });
});

test('the jumper sheet puts conflicts first, and names the second board', async () => {
  const report = { conflicts: [{ cause: 'Cause', mend: 'Fix' }], sections: [{ title: 'One', rows: [['a']] }] };
  await showState('JumperSheet', { build: { board: boardWith(), peer: boardWith(), report } });
  expect(texts('h3')).toEqual(['Conflicts', 'One', 'Every jumper', 'Peer: Every jumper']);
  expect(text('td')).toBe('Cause. Fix.');
});
