import { expect, test } from 'vitest';
import { Circuit, I8255 } from '../../../src/index.js';

const [A, B, C, CONTROL] = [0, 1, 2, 3];

function programmed(...words) {
  const ppi = new I8255(new Circuit());
  for (const word of words) ppi.write(CONTROL, word);
  return ppi;
}

test('a byte written to port C spares the spare lines of a group in mode 1', () => {
  const ppi = programmed(0xa2, 0x0b);
  ppi.write(C, 0x01);
  expect(ppi.read(C)).toBe(0xa1);
});

test('bit set raises INTR, and reading the port clears it', () => {
  const ppi = programmed(0xb2, 0x09, 0x07);
  expect(ppi.read(C)).toBe(0x18);
  ppi.read(A);
  expect(ppi.read(C)).toBe(0x10);
});

test('bit reset lowers INTR until the next handshake', () => {
  const ppi = programmed(0xa2, 0x0d, 0x06);
  expect(ppi.read(C) & 0x08).toBe(0);
  ppi.write(A, 1);
  for (const levels of [0xbfffff, 0xffffff]) ppi.inputs.set(levels);
  expect(ppi.read(C) & 0x08).toBe(0x08);
});

test('the input latch is open while STB/ is low, even if that fell before the mode word', () => {
  const ppi = programmed();
  ppi.inputs.set(0xfb5aff);
  ppi.write(CONTROL, 0x8f);
  expect(ppi.read(B)).toBe(0x5a);
});
