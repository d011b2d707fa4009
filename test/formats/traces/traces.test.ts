import { expect, test } from 'vitest';
import { CRYSTAL_HZ } from '../../../src/core/time.js';
import { readTrace } from '../../../src/formats/traces/trace-file.js';
import { VcdWriter } from '../../../src/formats/traces/vcd.js';
import { bytes } from '../../support/machines.js';

test('a trace gives the addresses of its instructions, and not those of its interrupts', () => {
  expect(readTrace(bytes('  4  3C1A  NOP\n  8  0001  interrupt: RST 7\n')).executed).toEqual(new Set([0x3c1a]));
  expect(() => readTrace(bytes('hello'))).toThrow('not a trace');
});

test('a value change dump has a wire for each bit, and lists only changes', () => {
  const channels = [
    { group: 'a', name: 'clock', width: 1 },
    { group: 'b', name: 'port1', width: 2 },
    { group: 'a', name: 'd', width: 2 },
  ];
  let text = '';
  const writer = new VcdWriter(channels, (more) => {
    text += more;
  });
  writer.change(0, 0, 0);
  writer.change(0, 1, 2);
  writer.change(CRYSTAL_HZ / 2, 1, 2);
  writer.change(CRYSTAL_HZ, 1, 3);
  writer.mark(2 * CRYSTAL_HZ);
  expect(text).toBe(`$version sbc80 $end
$timescale 100 ns $end
$scope module a $end
$var wire 1 a clock $end
$var wire 1 d d0 $end
$var wire 1 e d1 $end
$upscope $end
$scope module b $end
$var wire 1 b port1_0 $end
$var wire 1 c port1_1 $end
$upscope $end
$enddefinitions $end
#0
0a
0b
1c
#10000000
1b
#20000000
`);
});

test('the wire after z has a code of two letters', () => {
  const lines = [];
  new VcdWriter([{ group: 'a', name: 'w', width: 27 }], (line) => lines.push(line));
  expect(lines.slice(-4, -2)).toEqual(['$var wire 1 z w25 $end\n', '$var wire 1 aa w26 $end\n']);
});
