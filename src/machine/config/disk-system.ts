// The machine that --boot stands for.

import { fromBase64 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import type { Diskette } from '../../formats/disks/diskette.js';
import { jumpTo } from '../../hardware/chips/i8080/opcodes.js';
import { DISK_CONSOLE } from '../../hardware/roms/firmware-images.js';
import type { MachineConfig } from './machine-config.js';

const CONSOLE_BASE = 0xf800;
/** All that socket A23 holds. */
const JUMP_TO_CONSOLE = Uint8Array.from(jumpTo(CONSOLE_BASE));
/** ISIS-II and Intel's CP/M count on the interleave that their format programs lay down. */
const DOUBLE_DENSITY_INTERLEAVE = 4;

/**
 * A machine that boots Intellec MDS diskettes: 62 KB of RAM, our console firmware, and the controller that suits the
 * first diskette. `base` may add to it.
 */
export function diskSystem(diskettes: readonly Diskette[], base: MachineConfig = {}): MachineConfig {
  if (diskettes.length === 0) throw new InputError('a disk system needs a diskette to boot');
  if (base.rom?.image || base.rom?.sockets) throw new InputError('the disk system has its own firmware; leave out rom');
  const double = diskettes[0].density === 'double';
  return {
    ...base,
    onboardMemory: 'boot',
    rom: { image: JUMP_TO_CONSOLE },
    serial: base.serial ?? { interface: 'rs232', baud: 4800 },
    cards: [
      { type: 'SBC-016', base: 0x0000 },
      { type: 'SBC-016', base: 0x4000 },
      { type: 'SBC-016', base: 0x8000 },
      { type: 'SBC-016', base: 0xc000, size: CONSOLE_BASE - 0xc000 },
      { type: 'SBC-406', base: CONSOLE_BASE, size: 0x800, image: fromBase64(DISK_CONSOLE) },
      {
        type: double ? 'SBC-202' : 'SBC-201',
        base: 0x78,
        // The MDS has it on level 2, which its software masks. This board has no mask.
        interrupt: false,
        drives: diskettes.map((diskette) => ({ diskette, interleave: double ? DOUBLE_DENSITY_INTERLEAVE : 1 })),
      },
      // ISIS-II sets the MDS's interrupt mask at each system call, and would lose 27 ms to time-outs if nothing answered.
      { type: 'SBC-508', base: 0xfc, shown: false },
      ...(base.cards ?? []),
    ],
    // MDS software probes for controllers that are not there, and copies buffers that it has not filled.
    warnings: { ignore: ['bus-timeout', 'unwritten-ram', ...(base.warnings?.ignore ?? [])] },
  };
}
