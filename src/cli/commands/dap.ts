// `sbc80 dap`.
import { Adapter } from '../dap/adapter.js';

/** Serves one editor, on stdin and stdout. */
export function dap(): void {
  const adapter = new Adapter();
  process.on('SIGTERM', () => adapter.shutdown());
  process.stdin.on('end', () => adapter.shutdown());
  adapter.start(process.stdin, process.stdout);
}
