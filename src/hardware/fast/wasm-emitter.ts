// Just enough of the WebAssembly binary format: 32-bit integers, structured control, one memory and one table.

/** The target of a branch. It stands for its depth, which is worked out when the code is encoded. */
export class Label {}

interface Structure {
  opcode: number;
  label: Label | undefined;
  body: Code;
}

/** Bytes, in any nesting. An expression leaves one value on the stack, and a statement leaves none. */
export type Code = number | Label | Structure | readonly Code[];

/** An operand: a number is a constant. */
export type Value = number | readonly Code[];

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function push(value: Value): readonly Code[] {
  return typeof value === 'number' ? [0x41, signed(value | 0)] : value;
}

type Binary = (x: Value, y: Value) => Value;
const binary =
  (opcode: number): Binary =>
  (x, y) => [push(x), push(y), opcode];

export const eq: Binary = binary(0x46);
export const ne: Binary = binary(0x47);
export const lt: Binary = binary(0x48);
export const gt: Binary = binary(0x4a);
export const add: Binary = binary(0x6a);
export const sub: Binary = binary(0x6b);
export const mul: Binary = binary(0x6c);
export const and: Binary = binary(0x71);
export const or: Binary = binary(0x72);
export const xor: Binary = binary(0x73);
export const shl: Binary = binary(0x74);
export const shr: Binary = binary(0x76);
export const isZero = (x: Value): Value => [push(x), 0x45];
export const countOnes = (x: Value): Value => [push(x), 0x69];

export const get = (local: number): Value => [0x20, local];
export const set = (local: number, value: Value): Code => [push(value), 0x21, local];

export type Width = 1 | 2 | 4;

export function load(width: Width, offset: number, address: Value = 0): Value {
  return [push(address), { 1: 0x2d, 2: 0x2f, 4: 0x28 }[width], 0, unsigned(offset)];
}

export function store(width: Width, offset: number, address: Value, value: Value): Code {
  return [push(address), push(value), { 1: 0x3a, 2: 0x3b, 4: 0x36 }[width], 0, unsigned(offset)];
}

/** A branch to a block's label goes to its end, and to a loop's label, to its start. */
export const block = (label: Label, body: Code): Code => ({ opcode: 0x02, label, body });
export const loop = (label: Label, body: Code): Code => ({ opcode: 0x03, label, body });
export const when = (test: Value, body: Code): Code => [push(test), { opcode: 0x04, label: undefined, body }];
export const branch = (label: Label): Code => [0x0c, label];
export const branchIf = (test: Value, label: Label): Code => [push(test), 0x0d, label];
export const returnValue = (value: Value): Code => [push(value), 0x0f];
export const call = (index: number, argument: Value): Value => [push(argument), 0x10, index];
export const callSlot = (slot: Value): Value => [push(0), push(slot), 0x11, 0, 0];

export function branchTable(index: Value, labels: readonly Label[], otherwise: Label): Code {
  return [push(index), 0x0e, unsigned(labels.length), labels, otherwise];
}

/** Runs the case that `index` picks, or goes to `otherwise`. No case may run off its end. */
export function choose(index: Value, cases: readonly (Code | undefined)[], otherwise: Label): Code {
  const labels = Array.from(cases, (body) => (body === undefined ? otherwise : new Label()));
  const table = branchTable(index, labels, otherwise);
  return cases.reduce<Code>((inner, body, n) => (body === undefined ? inner : [block(labels[n], inner), body]), table);
}

function encode(code: Code, open: (Label | undefined)[], bytes: number[]): void {
  if (typeof code === 'number') bytes.push(code);
  else if (Array.isArray(code)) for (let i = 0; i < code.length; i++) encode(code[i], open, bytes);
  else if (code instanceof Label) bytes.push(...unsigned(open.length - 1 - open.lastIndexOf(code)));
  else {
    const { opcode, label, body } = code as Structure;
    bytes.push(opcode, 0x40);
    open.push(label);
    encode(body, open, bytes);
    open.pop();
    bytes.push(0x0b);
  }
}

export interface Imports {
  memory: WebAssembly.Memory;
  table: WebAssembly.Table;
}

/** Every function takes one integer, as local 0, and returns one. */
export type Compiled = (argument: number) => number;

const I32 = 0x7f;

function sized(bytes: number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function name(text: string): number[] {
  return sized(Array.from(text, (char) => char.charCodeAt(0)));
}

/** Compiles functions that share their number of locals, and returns the first. Each must end with a return. */
export function compile(bodies: readonly Code[], locals: number, imports: Imports): Compiled {
  const encoded = bodies.map((body) => {
    const bytes = [1, locals, I32];
    encode([body, 0x00, 0x0b], [], bytes);
    return sized(bytes);
  });
  const sections: [id: number, contents: number[]][] = [
    [1, [1, 0x60, 1, I32, 1, I32]],
    [2, [2, ...name('m'), ...name('memory'), 2, 0, 1, ...name('m'), ...name('table'), 1, 0x70, 0, 1]],
    [3, sized(bodies.map(() => 0))],
    [7, [1, ...name('run'), 0, 0]],
    [10, [bodies.length].concat(...encoded)],
  ];
  const bytes = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
    ...sections.flatMap(([id, contents]) => [[id], sized(contents)]),
  );
  return new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes)), { m: { ...imports } }).exports
    .run as Compiled;
}
