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

export const [CI, RI, CO, CSTS, IOCHK, IOSET, MEMCK] = [
  '0F803H',
  '0F806H',
  '0F809H',
  '0F812H',
  '0F815H',
  '0F818H',
  '0F81BH',
];
export const ECHO = `MVI C,'>' ! GO: CALL ${CO} ! CALL ${CI} ! STA 0 ! LDA 0 ! MOV C,A ! JMP GO`;
export const RUN_BLOCK =
  'IO: MVI A,LOW IOPB ! OUT 79H ! MVI A,HIGH IOPB ! OUT 7AH ! W: IN 78H ! ANI 4 ! JZ W ! IN 79H ! IN 7BH ! ORA A ! RET';

/** Fills one sector after another with a count, and prints "+" when the controller reports each as written. */
export const writer = (sectors) => `
NEXT: LXI H,8000H ! LDA COUNT ! FILL: MOV M,A ! INR L ! JP FILL
  CALL IO ! MVI C,'+' ! JZ SHOW ! MVI C,'-' ! SHOW: CALL ${CO}
  LXI H,COUNT ! INR M ! LXI H,IOPB+4 ! INR M ! MOV A,M ! CPI 27 ! JNZ MORE ! MVI M,1 ! DCX H ! INR M
MORE: LHLD LEFT ! DCX H ! SHLD LEFT ! MOV A,H ! ORA L ! JNZ NEXT ! JMP $
${RUN_BLOCK}
COUNT: DB 0 ! LEFT: DW ${sectors} ! IOPB: DB 80H,6,1,1,1 ! DW 8000H ! DB 0,0,0`;
