// Reads the argument of --serial.
import { InputError } from '../../core/errors.js';
import { quote } from '../../core/text-format.js';
import type { KeySink, Link } from './link.js';
import { openPty } from './pty.js';
import { openTcp } from './tcp.js';

/** `pty`, `tcp:PORT` or `tcp:HOST:PORT`. `telnet:` is `tcp:` that asks the client for a key at a time. */
export function openSerialLink(where: string, raw: boolean, sink: KeySink): Promise<Link> {
  if (where === 'pty') return openPty(sink);
  const [, scheme, host = '127.0.0.1', port] = /^(tcp|telnet):(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(where) ?? [];
  if (!scheme || Number(port) > 0xffff)
    throw new InputError(`--serial takes pty, tcp:PORT, telnet:PORT or tcp:HOST:PORT, not ${quote(where)}`);
  return openTcp(sink, host, Number(port), scheme === 'telnet', raw);
}
