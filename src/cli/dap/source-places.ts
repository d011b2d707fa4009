// Files and lines as the client writes them: as paths or URIs, and counted from 0 or from 1.

import { basename, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { InputError } from '../../core/errors.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { isSameFile } from '../files/file-system.js';
import type { Resolved } from './breakpoint-sets.js';
import { memoryReference } from './variables.js';

export type ClientStyle = Pick<Dap.InitializeRequestArguments, 'pathFormat' | 'linesStartAt1' | 'columnsStartAt1'>;

export function asPath(name: string | undefined): string | undefined {
  return name?.startsWith('file:') ? fileURLToPath(name) : name;
}

export class SourcePlaces {
  /** Our line numbers are this much higher than the client's. */
  private readonly lineShift: number;

  constructor(
    private readonly debug: Debugger,
    private readonly style: ClientStyle,
  ) {
    this.lineShift = style.linesStartAt1 === false ? 1 : 0;
  }

  at(address: number): { source?: Dap.Source; line: number } {
    const { file, line = 0 } = this.debug.symbols.placeOf(address) ?? {};
    if (file === undefined) return { line: 0 };
    const path = this.style.pathFormat === 'uri' ? pathToFileURL(file).href : resolve(file);
    return { source: { name: basename(file), path }, line: line - this.lineShift };
  }

  /** Gives a function that finds the code at a line of this source, or else after it. */
  codeIn({ path }: Dap.Source): (breakpoint: Dap.SourceBreakpoint) => Resolved {
    const { symbols } = this.debug;
    // A file of macros has code too, wherever they are called.
    const names = new Set(
      [...symbols.code.values()].flatMap((code) => [code, ...(code.written ?? [])].map(({ file }) => file)),
    );
    const own = [...names].filter((file) => isSameFile(file, asPath(path)));
    return ({ line }) => {
      if (own.length === 0) throw new InputError('the program has no code from this file');
      const found = symbols.addressesOf((file) => own.includes(file), line + this.lineShift);
      if (!found) throw new InputError('there is no code at or after this line');
      return { line: found.line - this.lineShift, points: found.addresses.map((address) => ({ address })) };
    };
  }

  stackTrace({ startFrame = 0, levels }: Dap.StackTraceArguments): Dap.StackTraceResponse['body'] {
    const { machine, symbols, callStack } = this.debug;
    const frames = [machine.registers.pc, ...callStack.map(({ from }) => from)].map((address, id): Dap.StackFrame => {
      const place = this.at(address);
      return {
        id,
        name: symbols.enclosing(address)?.name ?? symbols.describe(address),
        ...place,
        column: place.source && this.style.columnsStartAt1 !== false ? 1 : 0,
        instructionPointerReference: memoryReference(address),
      };
    });
    return {
      stackFrames: frames.slice(startFrame, levels ? startFrame + levels : undefined),
      totalFrames: frames.length,
    };
  }
}
