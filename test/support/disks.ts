import { Diskette, flatten, writeDiskImage } from '../../src/index.js';
import { code } from './machines.js';

/** A diskette whose track 0 holds this program, for the disk system to load at 3000H. */
export function bootable(source, density = 'single', format = 'raw') {
  const diskette = Diskette.blank(density, format);
  const program = flatten(code(`ORG 3000H ! ${source}`), 0x3000, 0x3000 + 26 * 128);
  for (let id = 1; id <= 26; id++) diskette.writeSector(0, id, program.slice((id - 1) * 128, id * 128));
  return diskette;
}

export const bootImage = (...args) => writeDiskImage(bootable(...args));

/** An empty ISIS-II volume: a directory of one block, and the map. */
export function isisVolume() {
  const diskette = Diskette.blank('single');
  const put = (track, id, bytes, fill = 0) =>
    diskette.writeSector(
      track,
      id,
      Uint8Array.from({ length: 128 }, (_, i) => bytes[i] ?? fill),
    );
  const entry = (extension, blocks, track) => [
    0,
    ...Buffer.from(`ISIS\0\0${extension}`),
    0x81,
    128,
    blocks,
    0,
    1,
    track,
  ];
  put(1, 1, [0, 0, 0, 0, 2, 1]);
  put(1, 2, [...entry('DIR', 1, 1), ...entry('MAP', 2, 2)], 0x7f);
  put(2, 1, [0, 0, 0, 0, 2, 2, 3, 2]);
  put(2, 2, [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xfe]);
  put(2, 3, []);
  return diskette;
}
