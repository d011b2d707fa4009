import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { buildProgram } from '../../src/cli/command-line.js';
import { filesRead } from '../../src/cli/files/reading.js';
import { endLine } from '../../src/cli/terminal/messages.js';
import { folderWith } from '../support/command.js';

/** Replaces the standard streams until the test ends, and keeps what is written to them. */
export function fakeStreams({ isTTY = false } = {}) {
  const streams = { out: '', err: '', stdin: undefined };
  const sink = (key) =>
    Object.assign(new PassThrough(), {
      isTTY,
      columns: 20,
      write(data) {
        streams[key] += Buffer.from(data).toString('latin1');
        return true;
      },
    });
  const [stdout, stderr] = [sink('out'), sink('err')];
  const spies = [
    vi.spyOn(process, 'stdin', 'get').mockImplementation(() => streams.stdin),
    vi.spyOn(process, 'stdout', 'get').mockReturnValue(stdout),
    vi.spyOn(process, 'stderr', 'get').mockReturnValue(stderr),
  ];
  onTestFinished(() => {
    endLine();
    for (const spy of spies) spy.mockRestore();
  });
  return streams;
}

/** Runs commands in this process. In a command line, `./` stands for a folder that holds `files`. */
export function commandsOn(files = {}) {
  const folder = folderWith(files);
  const streams = fakeStreams();
  const inFolder = join(folder, '/');
  async function sbc80(line, input = '') {
    Object.assign(streams, { out: '', err: '', stdin: new PassThrough().end(input) });
    const before = process.exitCode;
    process.exitCode = 0;
    try {
      const args = line.split(' ').map((word) => word.replace('./', inFolder));
      await buildProgram().parseAsync(args, { from: 'user' });
      const [out, err] = [streams.out, streams.err].map((text) => text.replaceAll(inFolder, ''));
      return { status: process.exitCode, out, err };
    } finally {
      process.exitCode = before;
      filesRead.clear();
    }
  }
  return { folder, sbc80 };
}
