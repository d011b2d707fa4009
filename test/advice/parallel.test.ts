// Advice about the 8255s. The mode words are those of figure 3-13. A 7437 inverts, and so do the 8226s of port 1.

import { testAdvice } from './follow.js';

const out = (port, value) => `
        MVI  A,${value}
        OUT  ${port}`;
const STOP = `
        JMP  $`;
const read = (port) => `
        IN   ${port}
        JMP  $`;
const WRITE_4 = out('0E8H', '0FH') + STOP;
const DRIVERS = 'sockets: { A7: "7437", A8: "7437" }';
const TERMINATORS = 'sockets: { A7: SBC-902, A8: SBC-902 }';
const SWITCH = 'devices: [{ type: switches, pins: port4.0, closed: 1 }]';
const SWITCH_1 = 'devices: [{ type: switches, pins: port1.0, closed: 1 }]';

testAdvice(
  {
    'a write with no mode word': {
      source: `START:${WRITE_4}`,
      machine: DRIVERS,
      advice: /^To make it an output, write (80H) to (EBH) first$/,
      fixes: [{ edit: { 'START:': out('0$2', '$1') }, pins: { port4: 0xf0 } }],
    },
    'a write with no mode word, beside a port that is wired as an input': {
      source: `START:${WRITE_4}`,
      machine: 'sockets: { A7: "7437", A8: "7437", A11: SBC-902, A21: SBC-902 }',
      advice: /write (82H) to (EBH) first$/,
      fixes: [{ edit: { 'START:': out('0$2', '$1') }, pins: { port4: 0xf0 } }],
    },
    'a write to an input with terminators': {
      source: out('0EBH', '90H') + WRITE_4,
      machine: TERMINATORS,
      advice: /write (80H) to EBH first, and fit a driver such as a (7437) at A7 and A8; or write to another port$/,
      fixes: [{ edit: { '90H': '$1' }, machine: DRIVERS, pins: { port4: 0xf0 } }],
    },
    'a write to an input with empty sockets': {
      source: out('0EBH', '92H') + WRITE_4,
      advice: /write (82H) to EBH first, and fit a driver such as a 7437 at A7 and A8/,
      fixes: [{ edit: { '92H': '$1' }, machine: DRIVERS, pins: { port4: 0xf0 } }],
    },
    'a write to port 1, which is jumpered as an input': {
      source: out('0E7H', '92H') + out('0E4H', '0FH') + STOP,
      machine: 'port1: input',
      advice: /write (82H) to E7H first, and fit jumper (40-41) in place of (41-42)/,
      fixes: [
        { edit: { '92H': '$1' }, machine: 'port1: input\njumpers: { add: $2, remove: $3 }', pins: { port1: 0xf0 } },
      ],
    },
    'setting a bit of an input': {
      source: out('0EBH', '93H') + out('0EBH', 1) + STOP,
      machine: 'sockets: { A9: "7437" }',
      cause: 'port 6 bit 0',
      advice: /write (92H) to EBH first, and fit a driver such as a 7437 at A10/,
      fixes: [{ edit: { '93H': '$1' }, machine: 'sockets: { A9: "7437", A10: "7437" }', pins: { 'port6.0': 0 } }],
    },
    'an output with no driver': {
      source: out('0EBH', '80H') + WRITE_4,
      advice: /at A7, as with (sockets: { A7: "7437" }) in a machine file$/,
      fixes: [{ machine: '$1', pins: { 'port4.0-3': 0 } }],
    },
    'an input with no terminator': {
      source: read('0E8H'),
      advice: /at A7, as with (sockets: { A7: SBC-902 }) in a machine file$/,
      fixes: [{ machine: '$1' }],
    },
    'an output with terminators': {
      source: out('0EBH', '80H') + read('0E8H'),
      machine: TERMINATORS,
      advice:
        /^To make them inputs, write (90H) to EBH\. If the mode word is right, fit a driver such as a 7437 at A7$/,
      fixes: [{ machine: DRIVERS }, { edit: { '80H': '$1' }, leaves: { a: 0xff } }],
    },
    'an input with drivers': {
      source: out('0EBH', '90H') + read('0E8H'),
      machine: DRIVERS,
      advice:
        /^To make them outputs, write (80H) to EBH\. If the mode word is right, fit an SBC-901 or SBC-902 terminator at A7$/,
      fixes: [{ machine: TERMINATORS, leaves: { a: 0xff } }, { edit: { '90H': '$1' } }],
    },
    'a port with a driver and a terminator, whose halves cannot differ': {
      source: out('0EBH', '80H') + WRITE_4,
      machine: 'sockets: { A7: SBC-902, A8: "7437" }',
      advice: /^Fit a driver such as a 7437 at A7, as with/,
      fixes: [{ machine: DRIVERS, pins: { port4: 0xf0 } }],
    },
    'port 3 both ways, with drivers': {
      source: out('0E7H', '81H') + STOP,
      machine: 'sockets: { A3: "7437", A4: "7437" }',
      advice: /^Program all of port 3 one way: write (80H) to E7H for outputs$/,
      fixes: [{ edit: { '81H': '$1' } }],
    },
    'port 3 both ways, with terminators': {
      source: out('0E7H', '81H') + STOP,
      machine: 'sockets: { A3: SBC-902, A4: SBC-902 }',
      advice: /^Program all of port 3 one way: write (89H) to E7H for inputs$/,
      fixes: [{ edit: { '81H': '$1' } }],
    },
    'port 3 both ways, with empty sockets': {
      source: out('0E7H', '81H') + out('0E6H', 0) + STOP,
      advice: /write (89H) to E7H for inputs, or (80H) for outputs, and fit/,
      fixes: [
        { edit: { '81H': '$2' }, machine: 'sockets: { A3: "7437", A4: "7437" }' },
        { source: out('0E7H', '89H') + read('0E6H'), machine: 'sockets: { A3: SBC-902, A4: SBC-902 }' },
      ],
    },
    'a handshake with no driver': {
      source: out('0E7H', '0A0H') + STOP,
      machine: 'sockets: { A4: SBC-902 }',
      advice: /as with sockets: { (A3: "7437") }/,
      fixes: [{ machine: 'sockets: { A4: SBC-902, $1 }' }],
    },
    'port 1 as an input': {
      source: out('0E7H', '90H') + read('0E4H'),
      advice: /^Fit jumper (41-42) in place of (40-41), as (port1: input) does/,
      fixes: [{ machine: 'jumpers: { add: $1, remove: $2 }' }, { machine: '$3' }],
    },
    'port 1 as an output': {
      source: out('0E7H', '80H') + out('0E4H', '0FH') + STOP,
      machine: 'port1: input',
      advice: /^Fit jumper 40-41 in place of 41-42, as (port1: output) does/,
      fixes: [{ machine: '$1', pins: { port1: 0xf0 } }],
    },
    'port 1 in mode 2': {
      source: out('0E7H', '0C0H') + STOP,
      machine: 'sockets: { A3: "7437", A4: SBC-902 }',
      advice: /^Fit jumper 41-43 in place of 40-41, as (port1: bidirectional) does/,
      fixes: [{ machine: 'sockets: { A3: "7437", A4: SBC-902 }\n$1' }],
    },
    'a strobed mode on J2': {
      source: out('0EBH', '0A0H') + STOP,
      machine: 'sockets: { A3: "7437", A4: SBC-902 }',
      advice: 'Use ports 1 and 2 for strobed transfers',
      fixes: [{ edit: { '0EBH': '0E7H' } }],
    },
    'a switch against a driver': {
      source: out('0EBH', '80H') + STOP,
      machine: `sockets: { A7: "7437" }\n${SWITCH}`,
      advice: /^Fit an open-collector driver such as a (7438), or a terminator if the pin is an input$/,
      fixes: [
        { machine: `sockets: { A7: "$1" }\n${SWITCH}`, pins: { 'port4.0': 0 } },
        { source: read('0E8H'), machine: `${TERMINATORS}\n${SWITCH}`, leaves: { a: 0xfe } },
      ],
    },
    'a switch against a driver that does not invert': {
      source: out('0EBH', '80H') + WRITE_4,
      machine: `sockets: { A7: "7408" }\n${SWITCH}`,
      advice: /such as a (7409)/,
      fixes: [{ machine: `sockets: { A7: "$1" }\n${SWITCH}`, pins: { 'port4.0': 0 } }],
    },
    'a switch against the drivers of port 1, which have no socket': {
      source: out('0E7H', '80H') + out('0E4H', 0) + STOP,
      machine: SWITCH_1,
      advice: /program port 1 as an input, and fit jumper 41-42, as (port1: input) does/,
      fixes: [{ source: out('0E7H', '90H') + read('0E4H'), machine: `${SWITCH_1}\n$1`, leaves: { a: 1 } }],
    },
  },
  { kind: 'port-setup', ms: 1 },
);
