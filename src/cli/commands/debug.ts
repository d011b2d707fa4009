// `sbc80 debug`.

import { openDebugger } from '../debugger/open-debugger.js';
import { Prompt } from '../debugger/prompt.js';
import { closeDiskettes } from '../files/diskette-files.js';
import type { MachineFlags } from '../running/build-machine.js';
import type { SerialFlags } from '../serial/link.js';

export async function debug(program: string | undefined, flags: MachineFlags & SerialFlags): Promise<void> {
  await new Prompt(await openDebugger(program, flags), flags).converse();
  closeDiskettes();
}
