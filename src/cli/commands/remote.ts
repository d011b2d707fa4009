// `sbc80 remote`.

import manifest from '../../../package.json' with { type: 'json' };
import { crc32 } from '../../core/bytes.js';
import { InputError, within } from '../../core/errors.js';
import { addressH, byteH, count, hex, listOf, rangeH } from '../../core/text-format.js';
import { isYamlName } from '../../formats/file-kind.js';
import { binaryImage, lowestAddress } from '../../formats/images/image.js';
import { parseAddress } from '../../machine/config/program-files.js';
import { Machine } from '../../machine/machine.js';
import { openProject } from '../../tools/project/open-project.js';
import { compareWithTwin, formatComparison } from '../../tools/remote/compare.js';
import {
  checkLoadable,
  describeUnsteady,
  loadRemoteMemory,
  readRemoteMemory,
} from '../../tools/remote/memory-transfer.js';
import { MonitorClient } from '../../tools/remote/monitor-client.js';
import type { SerialLine } from '../../tools/remote/serial-line.js';
import { LineReader } from '../../tools/remote/serial-line.js';
import { imageContents, imageKindOf } from '../files/image-output.js';
import { OutputPlan } from '../files/output-plan.js';
import type { SourceFlags } from '../files/reading.js';
import { FROM_DISK, sourceOptions } from '../files/reading.js';
import type { PortFlags } from '../remote/open-port.js';
import { runTerminal } from '../remote/terminal.js';
import { showProgress, withPort } from '../remote/with-port.js';
import { report, say } from '../terminal/messages.js';

/** So many bytes alike are worth a remark. */
const LEAST_BLANK = 64;

async function connected(line: SerialLine): Promise<MonitorClient> {
  const monitor = new MonitorClient(line);
  await monitor.connect();
  return monitor;
}

function retriesOf({ retries }: MonitorClient): string {
  return retries === 0 ? '' : `, after ${retries} ${retries === 1 ? 'retry' : 'retries'}`;
}

export async function load(
  file: string,
  flags: PortFlags & SourceFlags & { go?: boolean; terminal?: boolean },
): Promise<void> {
  const settings = { ...sourceOptions(flags), ...(isYamlName(file) ? { machine: file } : { program: file }) };
  const image = openProject(settings, FROM_DISK).config.program;
  if (!image) throw new InputError('this machine file names no program', { file });
  within({ file }, () => checkLoadable(image));
  await withPort(flags, async (port) => {
    const monitor = await connected(port);
    await loadRemoteMemory(monitor, image, showProgress());
    const size = image.segments.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const ranges = image.segments.map(({ address, bytes }) => rangeH(address, bytes.length));
    const where = ranges.length > 4 ? `in ${ranges.length} pieces` : `at ${listOf(ranges, 'and')}`;
    report(`${count(size, 'byte')} loaded and verified ${where}${retriesOf(monitor)}`);
    if (flags.go) {
      const start = image.start ?? lowestAddress(image);
      if (await monitor.go(start)) report(`started at ${addressH(start)}`);
      else
        say(
          `sbc80: G${hex(start, 4)} was sent, but its Enter was not echoed. Either the program reset the 8251 at once, or it has not started`,
        );
    }
    if (flags.terminal) await runTerminal(monitor.reader, {});
  });
}

export async function dump(from: string, to: string, flags: PortFlags & { output: string }): Promise<void> {
  const [first, last] = [from, to].map(parseAddress);
  if (last < first) throw new InputError(`the range ends at ${addressH(last)}, before it begins`);
  const kind = imageKindOf(flags.output);
  const plan = new OutputPlan([{ file: flags.output, kind, option: '-o' }]);
  await withPort(flags, async (port) => {
    const monitor = await connected(port);
    let unsteady: number[] = [];
    const bytes = await readRemoteMemory(monitor, first, last - first + 1, showProgress(), (addresses) => {
      unsteady = addresses;
    });
    plan.write(kind, () => imageContents(binaryImage(bytes, first), flags.output));
    const how = unsteady.length > 0 ? 'with the commonest value of each byte' : 'read twice alike';
    report(`${flags.output}: ${rangeH(first, bytes.length)}, ${how}${retriesOf(monitor)}; CRC-32 ${crc32(bytes)}`);
    if (unsteady.length > 0) {
      say(`warning: ${describeUnsteady(unsteady)}`);
      process.exitCode = 1;
    } else if (bytes.length >= LEAST_BLANK && bytes.every((byte) => byte === bytes[0]))
      say(`note: every byte is ${byteH(bytes[0])}; if a ROM should be there, it is blank, missing or not selected`);
  });
}

export async function terminal(flags: PortFlags & { raw?: boolean; lowerCase?: boolean }): Promise<void> {
  await withPort(flags, (port) => runTerminal(new LineReader(port), flags));
}

export async function compare(flags: PortFlags & { machine?: string; output?: string }): Promise<void> {
  const machine = flags.machine === undefined ? undefined : openProject({ machine: flags.machine }, FROM_DISK).config;
  if (machine && !new Machine({ ...machine, program: undefined }).internals.board.isMonitor(0))
    throw new InputError('the twin needs a monitor in A23 too', { file: flags.machine });
  const plan = new OutputPlan([{ file: flags.output, kind: 'comparison', option: '-o' }]);
  await withPort(
    flags,
    async (port) => {
      const comparison = await compareWithTwin(await connected(port), { machine, progress: showProgress() });
      const text = formatComparison(comparison, manifest.version);
      plan.write('comparison', () => `${text}\n`);
      report(text);
      if (comparison.differences > 0) process.exitCode = 1;
    },
    '. If the survey had begun, press reset',
  );
}
