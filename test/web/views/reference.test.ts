import { expect, test } from 'vitest';
import { matching, partsOf } from '../../../src/web/views/reference/topics.js';
import { fill, named, one, press, text, texts, usePage } from '../../support/page.js';
import { pressed, show, showState } from '../../support/views.js';

usePage();

test('the reference is searched, and shows the devices on the ports', async () => {
  await show('ReferenceView');
  await fill(named('Search the reference'), 'daa');
  expect(text('td')).toBe('DAA');
  expect(pressed('Instructions')).toBe('false');
  await fill(named('Search the reference'), 'daa zzz');
  expect(text('.topics')).toBe('Nothing has those words.');
  await press('This machine');
  const ports = '[aria-label="Port map"] td';
  expect(texts(`${ports}:first-child`).join(' ')).toBe('E4H E5H E6H E7H E8H E9H EAH EBH ECH EDH');
  expect(texts(`${ports}:last-child`).slice(0, 2)).toEqual(['lamps', '']);
});

test('a part of the reference is chosen, which ends a search', async () => {
  await showState('ReferenceView');
  await fill(named('Search the reference'), 'failsafe');
  expect(texts('h2')).toEqual(['Chips']);
  await press('This machine');
  expect(texts('[aria-pressed=true]')).toEqual(['This machine']);
  expect(texts('th')).toEqual(['Port', 'What it is', 'Device']);
  expect(one('[role=status]')).toBeNull();
});

test("the port map has the first board's devices, and the cards", () => {
  const devices = [
    { name: 'a', ports: [0xe5] },
    { name: 'b', ports: [0xe5], listed: { peer: true } },
  ];
  const rows = [
    ['10H', 'SBC-508'],
    ['E4H', '8255'],
  ];
  const report = { sections: [{ kind: 'ports', rows }] };
  const [, ports] = partsOf({ report, devices, cards: [{ name: 'SBC-508' }] })['This machine'];
  expect(ports.rows[1][2]).toBe('a');
  expect(ports.rows.slice(10)).toEqual([['10H', 'SBC-508']]);
});

test.each([
  ['NOP', false],
  ['DAA', true],
])('%s is listed with flags: %s', (form, hasFlags) => {
  const [{ rows }] = partsOf({ devices: [], cards: [] }).Instructions;
  expect(rows.find(([first]) => first === form)[1].includes('Flags:')).toBe(hasFlags);
});

test('a search puts first the rows that begin with it', () => {
  const rows = [['A', 'b c'], ['B', 'c'], ['B']];
  expect(matching({ rows }, ' b C').rows).toEqual([rows[1], rows[0]]);
});
