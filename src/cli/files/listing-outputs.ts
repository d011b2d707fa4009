// The --listing and --symbols of `asm` and `link`.

import type { Assembly } from '../../asm/assembler.js';
import { formatListing } from '../../asm/listing.js';
import { writeSymbolFile } from '../../formats/symbol-file.js';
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
