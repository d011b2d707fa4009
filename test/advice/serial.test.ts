// Advice about the 8251 and its line.

import { CRT, testAdvice } from './follow.js';

const control = (...words) =>
  words
    .map(
      (word) => `
        MVI  A,${word}
        OUT  0EDH`,
    )
    .join('');
const waitFor = (label, mask) => `\n${label}:   IN   0EDH\n        ANI  ${mask}\n        JZ   ${label}`;
const send = (letter) => `
        MVI  A,'${letter}'
        OUT  0ECH`;
const STOP = `
        JMP  $`;
const sending = (...words) => control(...words) + send('A') + STOP;
const terminal = (settings, baud = 9600) => `serial: { interface: rs232, baud: ${baud}, terminal: { ${settings} } }`;
const jumpers = (settings) => `${CRT}\njumpers: { ${settings} }`;
const LOOPED = jumpers('add: 27-29, remove: 27-28');
/** Sends AB, and gives a command while B is still in the buffer. */
const commandAfter = (command, wait = '') =>
  control('4EH', '27H') + send('A') + waitFor('W1', 1) + send('B') + wait + control(command) + STOP;
const tooSoon = (command, advice, mask) => ({
  source: commandAfter(command),
  kind: 'serial-setup',
  advice,
  fixes: [{ source: commandAfter(command, waitFor('W2', mask)), prints: 'AB' }],
});
const SLOW_READER = `
        LXI  SP,4000H${control('4EH', '27H')}
NEXT:   LXI  H,300
DELAY:  DCX  H
        MOV  A,H
        ORA  L
        JNZ  DELAY${waitFor('W1', 2)}
        IN   0ECH
        MOV  B,A
        JMP  NEXT`;
const READER = `
        LXI  SP,4000H${control('4EH', '27H')}
        EI
        JMP  $
        ORG  38H
        IN   0ECH
        MOV  B,A
        EI
        RET`;

testAdvice(
  {
    'no mode': {
      source: sending(),
      kind: 'cannot-send',
      advice: /^Write a mode to port EDH, such as (CFH) .* or (4EH) .* and then the command (27H)$/,
      fixes: [{ source: sending('0CFH', '27H') }, { source: sending('4EH', '27H') }],
    },
    'no command': {
      source: sending('4EH'),
      kind: 'cannot-send',
      advice: 'Write the command 27H to port EDH. To set a mode twice, write 00H 00H 00H 40H first',
      fixes: [{ source: sending('4EH', '27H') }, { source: sending('0CFH', 0, 0, 0, '40H', '4EH', '27H') }],
    },
    'TxEN off': {
      source: sending('4EH', '04H'),
      kind: 'cannot-send',
      advice: /write (25H) to port EDH/,
      fixes: [{ edit: { '04H': '$1' } }],
    },
    'RTS off': {
      source: sending('4EH', '05H'),
      machine: LOOPED,
      kind: 'cannot-send',
      advice: /write the command (25H) to port EDH/,
      fixes: [{ edit: { '05H': '$1' } }],
    },
    'the far end holds CTS off': {
      kind: 'cannot-send',
      advice: /^Have the far end raise J3-7, or fit (27-29) in place of (27-28)$/,
      machine: `${terminal('rts: false')}\njumpers: { add: 27-28, remove: 27-29 }`,
      fixes: [
        { machine: jumpers('add: 27-28, remove: 27-29') },
        { machine: `${terminal('rts: false')}\njumpers: { add: $1, remove: $2 }` },
      ],
    },
    'no jumper for CTS': {
      machine: jumpers('remove: [27-28, 27-29]'),
      kind: 'cannot-send',
      advice: /^Fit jumper (27-29) or (27-28)$/,
      fixes: [{ machine: jumpers('add: $1, remove: $2') }, { machine: jumpers('add: $2, remove: $1') }],
    },
    'no transmit clock': {
      machine: jumpers('remove: 33-34'),
      kind: 'cannot-send',
      advice: /^Fit (33-34) and a baud jumper, or (32-33) in place of (25-26) with a clock on J3-14$/,
      fixes: [
        { machine: jumpers('add: $1') },
        {
          machine: 'serial: { interface: rs232, baud: 9600, txClock: 153600 }\njumpers: { add: $2, remove: [$1, $3] }',
        },
      ],
    },
    'TxD leads nowhere': {
      machine: jumpers('remove: 2-3'),
      kind: 'cannot-send',
      advice: /1-2 for the current loop, or (2-3) for RS232/,
      fixes: [{ machine: jumpers('add: $1') }],
    },
    'no stop bits': {
      source: sending('0EH', '27H'),
      kind: 'serial-setup',
      advice: /^Write (4EH) for one stop bit, or (CEH) for two$/,
      fixes: [{ edit: { 'A,0EH': 'A,$1' } }, { edit: { 'A,0EH': 'A,0$2' } }],
    },
    'a reset that is taken for a mode': {
      source: sending('40H', '4EH', '27H', '27H'),
      machine: terminal('baud: 9600'),
      kind: 'serial-setup',
      advice: /^Write 00H three times before 40H.* the mode alone will do$/,
      fixes: [{ source: sending(0, 0, 0, '40H', '4EH', '27H') }, { source: sending('4EH', '27H') }],
    },
    'a synchronous mode': {
      source: sending('0CH', '16H', '16H', '27H'),
      machine: terminal('baud: 9600'),
      kind: 'serial-setup',
      advice: /as in 4EH or CFH$/,
      fixes: [{ source: sending('4EH', '27H') }, { source: sending('0CFH', '27H'), machine: terminal('baud: 2400') }],
    },
    'the wrong clock factor': {
      source: sending('4FH', '27H'),
      machine: terminal('baud: 9600'),
      kind: 'baud-mismatch',
      advice: /^Write the mode (4EH) \(clock \/ 16\) in place of 4FH$/,
      fixes: [{ edit: { '4FH': '$1' } }],
    },
    'the wrong baud jumper': {
      machine: terminal('baud: 4800'),
      kind: 'baud-mismatch',
      advice: /^Fit (4-12) as the only baud jumpers, as serial: { (.*) } does, or set the far end to (9600) baud$/,
      fixes: [
        { machine: `${terminal('baud: 4800')}\njumpers: { add: $1, remove: 4-11 }` },
        { machine: 'serial: { interface: rs232, $2, terminal: { baud: 4800 } }' },
        { machine: terminal('baud: $3') },
      ],
    },
    'a rate that no jumper gives': {
      machine: terminal('baud: 7200'),
      kind: 'baud-mismatch',
      advice: /^No jumper gives that rate at clock \/ 16, so set the far end to (9600) baud$/,
      fixes: [{ machine: terminal('baud: $1') }],
    },
    'the wrong clock from the far end': {
      machine: 'serial: { interface: rs232, txClock: 153600, terminal: { baud: 4800 } }',
      kind: 'baud-mismatch',
      advice: /^Make the clock on J3-14 (76800) Hz, or set the far end to (9600) baud$/,
      fixes: [
        { machine: 'serial: { interface: rs232, txClock: $1, terminal: { baud: 4800 } }' },
        { machine: 'serial: { interface: rs232, txClock: 153600, terminal: { baud: $2 } }' },
      ],
    },
    'the wrong format': {
      source: `${control('7AH', '27H')}${waitFor('W1', 2)}
        IN   0ECH
        MOV  B,A
        JMP  $`,
      machine: terminal('baud: 9600, dataBits: 7, parity: odd, stopBits: 1'),
      keys: 'A',
      ms: 100,
      prints: '',
      leaves: { b: 0x41 },
      kind: 'baud-mismatch',
      advice: /^Write the mode (5AH) in place of 7AH, or change the far end$/,
      fixes: [{ edit: { '7AH': '$1' } }, { machine: terminal('baud: 9600, dataBits: 7, parity: even, stopBits: 1') }],
    },
    'a byte over one that is not sent': {
      source: control('4EH', '27H') + send('A') + send('B') + send('C') + STOP,
      kind: 'overrun',
      advice: /^Before each OUT, wait for TxRDY with (IN 0EDH), (ANI 1) and JZ back$/,
      fixes: [
        {
          edit: { "MVI  A,'B'": "W1: $1\n $2\n JZ W1\n MVI A,'B'", "MVI  A,'C'": "W2: $1\n $2\n JZ W2\n MVI A,'C'" },
          prints: 'ABC',
        },
      ],
    },
    'a reader that is too slow': {
      source: SLOW_READER,
      prepare: (board) => board.send('ABCDEF'),
      prints: '',
      leaves: { b: 0x46 },
      kind: 'overrun',
      advice: /^Read port ECH more often, or by interrupt \(jumper (16-17) in place of (15-16)\)$/,
      fixes: [{ edit: { 'H,300': 'H,10' } }, { source: READER, machine: jumpers('add: $1, remove: $2') }],
    },
    'a handler that is too slow': {
      source: READER.replace('MOV  B,A', 'MOV B,A\n MVI C,255\nSLOW: DCR C\n JNZ SLOW'),
      machine: `${CRT}\ninterrupts: rxrdy`,
      prepare: (board) => board.send('ABCDEF'),
      prints: '',
      leaves: { b: 0x46 },
      kind: 'overrun',
      advice: /^Read port ECH more often$/,
      fixes: [{ edit: { 255: '10' } }],
    },
    'a command over a byte': tooSoon('37H', 'Wait for TxRDY, bit 0 of the status, before a command', 1),
    'RTS cleared too soon': {
      ...tooSoon('07H', 'Wait for TxE, bit 2 of the status', 4),
      machine: LOOPED,
      cause: 'RTS was cleared',
    },
    'TxEN cleared too soon': { ...tooSoon('26H', 'Wait for TxE, bit 2 of the status', 4), cause: 'TxEN was cleared' },
    'a reset too soon': { ...tooSoon('40H', 'Wait for TxE, bit 2 of the status', 4), cause: 'internal reset' },
  },
  { source: sending('4EH', '27H'), machine: CRT, prints: 'A', ms: 20 },
);
