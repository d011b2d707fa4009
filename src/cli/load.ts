import type { AssembleOptions, Assembly } from '../asm/assemble.js';
import { formatDiagnostic } from '../asm/diagnostics.js';
import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { parseHexNumber, quote } from '../core/notation.js';
import type { Image } from '../formats/image.js';
import { programKind, readProgram } from '../machine/programs.js';
import { beside, readInput, statOf } from './files.js';
import { say } from './messages.js';

export const includeFromDisk: NonNullable<AssembleOptions['include']> = (name, from) => {
  const file = beside(from, name);
  return { file, source: readInput(file, LIMITS.sourceBytes) };
};

/** On the command line an address is always hex: `3D00`, `3D00H` or `0x3D00`. */
export function parseAddress(text: string): number {
  const address = parseHexNumber(text) ?? parseHexNumber(`${text}H`);
  if (address === undefined || address > 0xffff)
    throw new InputError(`${quote(text)} is not an address from 0000H to FFFFH`);
  return address;
}

/** Parts `FILE@ADDRESS`. */
export function splitAddress(argument: string): { file: string; address?: number } {
  const match = statOf(argument) ? null : /^(.+)@([^@./\\]*)$/.exec(argument);
  return match ? { file: match[1], address: parseAddress(match[2]) } : { file: argument };
}

export function isAssembly(image: Image): image is Assembly {
  return 'symbols' in image;
}

/** Reads `FILE.hex`, `FILE.asm` or `FILE.bin@ADDRESS`. */
export function loadProgram(argument: string, defaultAddress?: number): Image {
  const { file, address } = splitAddress(argument);
  const bytes = readInput(file);
  if (address !== undefined && programKind(file, bytes) !== 'binary') {
    throw new InputError('this file gives its own addresses; @ADDRESS is for binaries', { file });
  }
  const image = readProgram(bytes, { file, address: address ?? defaultAddress, include: includeFromDisk });
  if (isAssembly(image)) for (const warning of image.warnings) say(formatDiagnostic(warning));
  return image;
}
