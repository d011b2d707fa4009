// What our linker's warnings need, and Intel's format has no field for. It goes in the optional bytes at the end of a
// module's end record, which Intel's tools ignore.

import { bytesOf, sameBytes } from '../../core/bytes.js';
import type { Fixup, ObjectModule } from './object-module.js';

const MARK = bytesOf('SBC80');
const [HAS_ORG_IN_CODE, HAS_NO_ADDRESS] = [1, 2];
/** One record must hold them all. */
const MOST_LOW_HALVES = 1000;

function highFixups({ contents }: ObjectModule): Fixup[] {
  return contents
    .toSorted((a, b) => a.segment - b.segment || a.offset - b.offset)
    .flatMap(({ fixups }) => fixups.filter(({ kind }) => kind === 'high').sort((a, b) => a.offset - b.offset));
}

/** The mark, a byte of flags, and the low half that goes with each HIGH, in order of place. Nothing, if all is usual. */
export function writeHints(module: ObjectModule): number[] {
  const flags = (module.hasOrgInCode ? HAS_ORG_IN_CODE : 0) | (module.hasNoAddress ? HAS_NO_ADDRESS : 0);
  const lowHalves = highFixups(module).map(({ lowHalf }) => lowHalf);
  const known = lowHalves.every((half) => half !== undefined) ? lowHalves.slice(0, MOST_LOW_HALVES) : [];
  return flags !== 0 || known.length > 0 ? [...MARK, flags, ...known] : [];
}

/** Another tool's optional bytes are ignored. */
export function readHints(bytes: Uint8Array, module: ObjectModule): void {
  if (!sameBytes(bytes.subarray(0, MARK.length), MARK)) return;
  const [flags = 0, ...lowHalves] = bytes.subarray(MARK.length);
  module.hasOrgInCode = (flags & HAS_ORG_IN_CODE) !== 0;
  module.hasNoAddress = (flags & HAS_NO_ADDRESS) !== 0;
  for (const [n, fixup] of highFixups(module).entries()) fixup.lowHalf = lowHalves[n];
}
