// Reads the addresses out of a trace of instructions or of cycles, as `sbc80 run --trace` writes it.

import { latin1 } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';

export interface TracedAddresses {
  /** Where instructions began. */
  executed: Set<number>;
  /** What was read as data. */
  read: Set<number>;
}

const INSTRUCTION = /^ *\d{1,15} {2}([\dA-F]{4}) {2}(.{0,300})/gm;
const CYCLE = /^ *\d{1,15} {2}[\dA-F]{2} (fetch|memory read) +([\dA-F]{4}) /gm;
const REGISTERS = / BC=(?<B>\w{4}) DE=(?<D>\w{4}) HL=(?<M>\w{4}) /;
const INDIRECT_READ = / (?:MOV +[A-L],|(?:ADD|ADC|SUB|SBB|ANA|XRA|ORA|CMP|LDAX) +)([BDM]) /;
const DIRECT_READ = / (LDA|LHLD) +([\dA-F]{4,5})H /;
const MOST_OPERAND_BYTES = 2;

export function readTrace(bytes: Uint8Array, file?: string): TracedAddresses {
  const text = latin1(bytes);
  const instructions = inInstructions(text);
  const traced = instructions.executed.size > 0 ? instructions : inCycles(text);
  if (traced.executed.size === 0)
    throw new InputError('this is not a trace of instructions or cycles', { file }).ofKind('not-a-trace');
  return traced;
}

/** A line has the registers as its instruction left them, so the address of a read is on the line before. */
function inInstructions(text: string): TracedAddresses {
  const traced: TracedAddresses = { executed: new Set(), read: new Set() };
  let before = '';
  for (const [, address, rest] of text.matchAll(INSTRUCTION)) {
    if (!rest.includes('interrupt:')) traced.executed.add(Number.parseInt(address, 16));
    for (const read of readsOf(rest, before)) traced.read.add(read);
    before = rest;
  }
  return traced;
}

function readsOf(line: string, lineBefore: string): number[] {
  const [, mnemonic, operand] = DIRECT_READ.exec(line) ?? [];
  if (operand !== undefined) {
    const address = Number.parseInt(operand, 16);
    return mnemonic === 'LHLD' ? [address, address + 1] : [address];
  }
  const [instruction = '', register] = INDIRECT_READ.exec(line) ?? [];
  const readsMemory = register === 'M' || instruction.includes('LDAX');
  const pointer = readsMemory ? REGISTERS.exec(lineBefore)?.groups?.[register] : undefined;
  return pointer === undefined ? [] : [Number.parseInt(pointer, 16)];
}

/** The reads that follow a fetch, at the next addresses, are the instruction's own operand. */
function inCycles(text: string): TracedAddresses {
  const traced: TracedAddresses = { executed: new Set(), read: new Set() };
  let fetched = Number.NaN;
  let reads = 0;
  for (const [, kind, digits] of text.matchAll(CYCLE)) {
    const address = Number.parseInt(digits, 16);
    if (kind === 'fetch') {
      traced.executed.add(address);
      fetched = address;
      reads = 0;
    } else {
      reads++;
      if (reads > MOST_OPERAND_BYTES || address !== fetched + reads) traced.read.add(address);
    }
  }
  return traced;
}
