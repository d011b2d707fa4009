// Moves 32 KB each way between lrzsz and the XMODEM example, at real speed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomBytes } from '../src/core/random.js';
import { ROOT, row, sbc80 } from './measure.js';

export const FILE: Uint8Array = randomBytes(1977, 0x8000);
/** 256 blocks of 132 bytes and their ACKs, of ten bits each, at 9600 baud. */
const LINE_SECONDS = (256 * 133 * 10) / 9600;
export const WAYS: readonly [link: string, pace: string][] = [
  ['pty', 'lossless'],
  ['pty', 'line'],
  ['tcp:0', 'lossless'],
  ['tcp:0', 'line'],
];

export interface RoundTrip {
  returned: Uint8Array;
  /** To the board, and from it. */
  seconds: number[];
  /** All that sbc80 said after naming its link. */
  messages: string;
}

/** Runs sx or rx on the link, after the key that starts the firmware's side. Gives the seconds that it took. */
async function transfer(place: string, key: string, cwd: string, [program, ...args]: string[]): Promise<number> {
  const start = performance.now();
  if (place.startsWith('/')) {
    const pty = openSync(place, constants.O_RDWR | constants.O_NOCTTY);
    writeSync(pty, key);
    await once(spawn(program, args, { cwd, stdio: [pty, pty, 'ignore'], timeout: 100_000 }), 'exit');
    closeSync(pty);
  } else {
    const socket = connect(Number(place.split(':')[1]), '127.0.0.1').setNoDelay();
    const child = spawn(program, args, { cwd, stdio: ['pipe', 'pipe', 'ignore'], timeout: 100_000 });
    socket.write(key);
    socket.pipe(child.stdin).on('error', () => {});
    child.stdout.pipe(socket);
    await once(child, 'close');
    socket.destroy();
  }
  return (performance.now() - start) / 1000;
}

export async function roundTrip(link: string, pace: string): Promise<RoundTrip> {
  const folder = mkdtempSync(join(tmpdir(), 'sbc80-xmodem-'));
  const machine = join(ROOT, 'examples/xmodem/machine.yaml');
  const [node, ...args] = sbc80(machine, '--serial', link, '--pace', pace, '--raw', '--stop-after', '220s');
  const board = spawn(node, args, { stdio: ['ignore', 'ignore', 'pipe'] });
  try {
    const [greeting] = await once(board.stderr, 'data');
    const place = /J3 is on (\S+)/.exec(String(greeting))?.[1] ?? '';
    let messages = '';
    board.stderr.on('data', (chunk: Buffer) => {
      messages += chunk;
    });
    // The banner must be over before a key can be read.
    await new Promise((done) => setTimeout(done, 1000));
    writeFileSync(join(folder, 'sent'), FILE);
    const there = await transfer(place, 'R', folder, ['sx', 'sent']);
    const back = await transfer(place, 'S', folder, ['rx', '-b', 'returned']);
    return { returned: new Uint8Array(readFileSync(join(folder, 'returned'))), seconds: [there, back], messages };
  } finally {
    board.kill();
    rmSync(folder, { recursive: true });
  }
}

export async function xmodem(): Promise<void> {
  console.log("XMODEM with lrzsz, as a multiple of the line's own time");
  for (const [link, pace] of WAYS) {
    const { returned, seconds } = await roundTrip(link, pace);
    if (Buffer.compare(returned, FILE) !== 0) throw new Error('the file came back changed');
    const [there, back] = seconds.map((taken) => `${(taken / LINE_SECONDS).toFixed(2)}x`);
    row(`${link}, --pace ${pace}`, there, `to the board, and ${back} from it`);
  }
}
