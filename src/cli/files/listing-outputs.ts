// The --listing and --symbols of `asm` and `link`.

import { writeSymbolFile } from '../../formats/symbols/symbol-file.js';
import type { Assembly } from '../../toolchain/asm/assembler.js';
import { formatListing } from '../../toolchain/asm/listing.js';
import type { Output } from './output-plan.js';

export function listingOutputs(
  program: Assembly,
  { listing, symbols }: { listing?: string; symbols?: string },
): Output[] {
  return [
    { file: listing, kind: 'listing', option: '--listing', contents: listing && formatListing(program) },
    { file: symbols, kind: 'symbols', option: '--symbols', contents: symbols && writeSymbolFile(program.symbols) },
  ];
}
