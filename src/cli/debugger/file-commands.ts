// The debugger's commands that read or write files.

import { InputError } from '../../core/errors.js';
import { saveSnapshot } from '../../machine/snapshot.js';
import type { Command } from '../../tools/debug/command.js';
import type { Debugger } from '../../tools/debug/debugger.js';
import { addSymbolFiles } from '../../tools/symbols/symbol-files.js';
import { writeOutputs } from '../files/output-plan.js';
import { readFile, readFromDisk } from '../files/reading.js';

function withFile(name: string, help: string, act: (file: string, debug: Debugger) => void): Command {
  return {
    names: [name],
    usage: 'FILE',
    help,
    act(file, { debug }) {
      // Standard input and output carry the dialogue.
      if (file === '' || file === '-') throw new InputError('give the name of a file');
      act(file, debug);
    },
  };
}

/** The debugger's commands that need the host's files. */
export const FILE_COMMANDS: readonly Command[] = [
  withFile('tape', "put a tape in the Teletype's reader", (file, { machine }) => machine.loadTape(readFile(file))),
  withFile('symbols', 'read a symbol file', (file, { symbols }) => addSymbolFiles(symbols, [file], readFromDisk)),
  withFile('save', 'write a snapshot', (file, { machine }) =>
    writeOutputs([{ file, kind: 'snapshot', option: 'save', contents: saveSnapshot(machine) }]),
  ),
];
