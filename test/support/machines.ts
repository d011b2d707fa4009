import { assemble, flatten, Machine, milliseconds, readScenario, runScenario } from '../../src/index.js';

/** Source on one line, with `!` between statements. */
export const code = (source) => assemble(source, { dialect: 'dri' });

export const bytes = (text) => Uint8Array.from(Buffer.from(text, 'latin1'));

/** A machine that keeps what it prints and what it warns of. */
export function watched(config = {}) {
  const machine = Object.assign(new Machine(config), { printed: '', warned: [] });
  machine.output.listen((byte) => {
    machine.printed += String.fromCharCode(byte);
  });
  machine.warnings.listen((warning) => machine.warned.push(warning));
  return machine;
}

/** A machine with this source as its firmware. */
export const firmware = (source, config = {}) => watched({ ...config, program: code(source) });

/** Runs until nothing more happens, or for a time. */
export function settle(machine, ms = 600_000) {
  machine.run({ until: machine.now + milliseconds(ms) });
  return machine;
}

/** Lets exactly this much time pass. */
export const pass = (machine, ms) => machine.run({ until: machine.now + milliseconds(ms), stopWhenIdle: false });

export function dialogue(config, keys, tape) {
  const machine = watched(config);
  if (tape) machine.loadTape(bytes(tape));
  machine.type(keys);
  return settle(machine);
}

export const USART_ON = 'MVI A,0CFH ! OUT 0EDH ! MVI A,25H ! OUT 0EDH';
export const PUTC = 'PUTC: IN 0EDH ! ANI 1 ! JZ PUTC ! MOV A,C ! OUT 0ECH ! RET';
export const GETC = 'GETC: IN 0EDH ! ANI 2 ! JZ GETC ! IN 0ECH ! MOV C,A ! RET';

/** Eight lines that set the 8251 for the Teletype, and wait at POLL for a key, which they leave in A. */
export const READ_KEY = `       MVI A,0CFH
       OUT 0EDH
       MVI A,25H
       OUT 0EDH
POLL:  IN  0EDH
       ANI 2
       JZ  POLL
       IN  0ECH`;

/** Runs a few instructions from RAM, as a test's hand on the CPU, and returns A. */
export function execute(machine, source) {
  machine.writeMemory(0x3e00, flatten(code(`ORG 3E00H ! ${source} ! JMP $`)));
  machine.setRegisters({ pc: 0x3e00, sp: 0x4000 });
  settle(machine, 2000);
  return machine.registers.a;
}

/** A board whose firmware does nothing, but count interrupts in B. */
export const bareBoard = (config = {}) => settle(firmware('MVI B,0 ! JMP $ ! ORG 38H ! INR B ! JMP $', config), 1);

export const out = (port, value) => `MVI A,${value} ! OUT ${port}`;

export const kinds = (machine) => machine.warned.map(({ kind }) => kind);

export const CRT = { serial: { interface: 'rs232', baud: 9600 } };
export const USART_9600 = 'MVI A,4EH ! OUT 0EDH ! MVI A,37H ! OUT 0EDH';

/** Runs a scenario whose other files are given by name. */
export function scenarioWith(files, text, options = {}) {
  const read = (file) => ({ file, source: bytes(files[file]) });
  return runScenario(readScenario(text, { read }), options);
}
