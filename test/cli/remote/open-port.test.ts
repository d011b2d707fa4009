import { join } from 'node:path';
import { SerialPort } from 'serialport';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openPort } from '../../../src/cli/remote/open-port.js';
import { showProgress, withPort } from '../../../src/cli/remote/with-port.js';
import { showStatus } from '../../../src/cli/terminal/messages.js';
import { folderWith } from '../../support/command.js';
import { bytes } from '../../support/machines.js';
import { fakeClock, fakeConsole, loopbackServer, raise, soon, textOf } from '../fake-host.js';

afterEach(() => {
  vi.restoreAllMocks();
});

describe('a TCP port', () => {
  async function connected(prefix = 'tcp:127.0.0.1:') {
    const server = await loopbackServer();
    const line = await openPort({ port: prefix + server.port });
    onTestFinished(() => line.close());
    return { line, far: await server.accepted, name: prefix + server.port };
  }

  test.each(['tcp:', 'tcp:127.0.0.1:', 'tcp:[127.0.0.1]:'])('%sPORT carries bytes both ways', async (prefix) => {
    const { line, far } = await connected(prefix);
    line.write(bytes('\xffa'));
    expect(await soon(() => far.heard)).toBe('\xffa');
    far.socket.write('b');
    expect(textOf(await line.read(60_000))).toBe('b');
  });

  test('gives its last bytes, and then says that the line was lost', async () => {
    const { line, far, name } = await connected();
    far.socket.end('last');
    await soon(() => far.ended);
    expect(textOf(await line.read(60_000))).toBe('last');
    await expect(line.read(60_000)).rejects.toThrow(`${name}: the line was lost`);
  });

  test('sends what was written before it closes', async () => {
    const { line, far } = await connected();
    line.write(bytes('bye'));
    await line.close();
    await soon(() => far.ended);
    expect(far.heard).toBe('bye');
  });

  test('does not speak Telnet', async () => {
    await expect(connected('telnet:')).rejects.toThrow('--port takes a device such as');
  });

  test('has a number below 65536', async () => {
    await expect(openPort({ port: 'tcp:65536' })).rejects.toThrow('or tcp:HOST:PORT, not "tcp:65536"');
  });
});

describe('a serial device', () => {
  /** No device is touched: the package's own calls are replaced. */
  function fakeDevice({ error = null, known = [] } = {}) {
    const fake = { path: join(folderWith(), 'tty'), device: undefined, calls: [] };
    vi.spyOn(SerialPort, 'list').mockResolvedValue(known);
    vi.spyOn(SerialPort.prototype, 'open').mockImplementation(function (done) {
      fake.device = this;
      fake.calls.push('open');
      done?.(error);
    });
    for (const name of ['write', 'drain', 'close', 'destroy']) {
      vi.spyOn(SerialPort.prototype, name).mockImplementation((done) => {
        fake.calls.push(name);
        if (typeof done === 'function') done();
      });
    }
    return fake;
  }

  async function opened(baud) {
    const fake = fakeDevice();
    const line = await openPort({ port: fake.path, baud });
    return { ...fake, line };
  }

  test.each([
    [undefined, 110],
    ['50', 50],
    ['115200', 115_200],
  ])('with --baud %s runs at %i baud, with two stop bits', async (flag, baudRate) => {
    const { line, device } = await opened(flag);
    expect(line.baud).toBe(baudRate);
    expect(device.settings).toMatchObject({ baudRate, stopBits: 2 });
  });

  test.each(['49', '1000000', '96e2', 'fast'])('--baud %s is refused', async (baud) => {
    await expect(opened(baud)).rejects.toThrow(`--baud takes a rate such as 110 or 4800, not "${baud}"`);
  });

  test.each([
    ['No such file or directory', 'there is no such device, and no USB adapter is plugged in'],
    ['Permission denied', 'permission denied; on Linux, join the group dialout'],
    ['Cannot lock port', 'another program has it open'],
    ['Inappropriate ioctl for device', 'it is not a serial device'],
    ['Invalid baud rate', 'the adapter cannot run at 110 baud'],
    ['Out of order', 'Out of order'],
  ])('"%s" is explained', async (message, reason) => {
    const { path } = fakeDevice({ error: new Error(message) });
    await expect(openPort({ port: path })).rejects.toHaveProperty('message', `${path}: cannot open it: ${reason}`);
  });

  test('that is missing is answered with the USB adapters that are there', async () => {
    const known = [{ path: 'COM1' }, { path: 'COM3', vendorId: '0403' }];
    const { path } = fakeDevice({ error: new Error('File not found'), known });
    await expect(openPort({ port: path })).rejects.toThrow(/no such device; try COM3$/);
  });

  test('is drained before it is closed', async () => {
    const { line, calls } = await opened();
    line.write(bytes('a'));
    await line.close();
    expect(calls).toEqual(['open', 'write', 'drain', 'close', 'destroy']);
  });

  test('that never drains is given up after a second', async () => {
    const { line, device, calls } = await opened();
    const wait = fakeClock();
    device.drain = () => {};
    line.close();
    await wait(999);
    expect(calls).toEqual(['open']);
    await wait(1);
    expect(calls).toEqual(['open', 'destroy']);
  });

  test.each(['error', 'end', 'close'])('is lost at the event %s, and is not written to again', async (event) => {
    const { line, device, calls } = await opened();
    const reading = line.read(60_000);
    device.emit(event);
    await expect(reading).rejects.toThrow('the line was lost');
    line.write(bytes('a'));
    await line.close();
    expect(calls).toEqual(['open', 'destroy']);
  });

  test('gives nothing once the time of a read has passed', async () => {
    const { line } = await opened();
    const wait = fakeClock();
    const read = vi.fn();
    line.read(50).then(read);
    await wait(49);
    expect(read).not.toHaveBeenCalled();
    await wait(2);
    expect(read).toHaveBeenCalledWith(new Uint8Array());
  });

  test('a read that gets bytes leaves no timer', async () => {
    const { line, device } = await opened();
    fakeClock();
    const reading = line.read(50);
    device.emit('data', bytes('a'));
    expect(textOf(await reading)).toBe('a');
    expect(vi.getTimerCount()).toBe(0);
  });

  test('fail ends the read that is waiting, and each later one', async () => {
    const { line } = await opened();
    fakeClock();
    const reading = line.read(50);
    line.fail(new Error('stopped'));
    await expect(reading).rejects.toThrow('stopped');
    await expect(line.read(50)).rejects.toThrow('stopped');
  });

  test('is not read while more than 256 pieces wait, and is read again when they are gone', async () => {
    const { line, device } = await opened();
    for (let n = 0; n < 256; n++) device.emit('data', bytes('a'));
    expect(device.isPaused()).toBe(false);
    device.emit('data', bytes('a'));
    expect(device.isPaused()).toBe(true);
    for (let n = 0; n <= 257; n++) await line.read(0);
    expect(device.isPaused()).toBe(false);
  });
});

describe('work on a port', () => {
  async function working(work) {
    const streams = fakeConsole();
    const server = await loopbackServer();
    const handlers = process.listenerCount('SIGINT');
    const result = await withPort({ port: `tcp:127.0.0.1:${server.port}` }, work, '. Press reset').catch(String);
    const far = await server.accepted;
    await soon(() => far.ended);
    return { result, sent: far.heard, err: streams.err, handlersLeft: process.listenerCount('SIGINT') - handlers };
  }

  test('gives its result, and ends the line of progress', async () => {
    const work = async () => {
      showStatus('half');
      return 7;
    };
    expect(await working(work)).toEqual({ result: 7, sent: '', err: '\r\x1b[Khalf\n', handlersLeft: 0 });
  });

  test('passes an error on', async () => {
    const work = () => Promise.reject(new Error('broken'));
    expect(await working(work)).toEqual({ result: 'Error: broken', sent: '', err: '', handlersLeft: 0 });
  });

  test.each([
    ['SIGHUP', 129],
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('ends at %s with ESC to the monitor, and the status %i', async (signal, status) => {
    const work = (port) => {
      raise(signal);
      return port.read(0);
    };
    const err = 'sbc80: interrupted; the work is not finished. Press reset\n';
    expect(await working(work)).toEqual({ result: undefined, sent: '\x1b', err, handlersLeft: 0 });
    expect(process.exitCode).toBe(status);
  });
});

describe('progress on a terminal', () => {
  function progressing() {
    const streams = fakeConsole();
    process.stderr.columns = 80;
    return { wait: fakeClock(), progress: showProgress(), lines: () => streams.err.split('\r\x1b[K').slice(1) };
  }

  test.each([
    [1000, 1000, 'sending: 1,000 of 3,000 bytes, 2 s to go'],
    [1000, 1500, 'sending: 1,500 of 3,000 bytes'],
    [600_000, 1, 'sending: 1 of 3,000 bytes, 1799400 s to go'],
  ])('after %i ms and %i bytes is "%s"', async (ms, done, line) => {
    const { wait, progress, lines } = progressing();
    progress('reading', 0, 10);
    await wait(5000);
    progress('sending', 0, 3000);
    await wait(ms);
    progress('sending', done, 3000);
    expect(lines()).toEqual(['reading: 0 of 10 bytes', 'sending: 0 of 3,000 bytes', line]);
  });

  test('is not drawn again for the same count', () => {
    const { progress, lines } = progressing();
    progress('reading', 1, 10);
    progress('reading', 1, 10);
    expect(lines()).toEqual(['reading: 1 of 10 bytes']);
  });
});
