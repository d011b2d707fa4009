import { expect, test } from 'vitest';
import { fill, named, press, text, texts, usePage } from '../../support/page.js';
import { pressed, show } from '../../support/views.js';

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
