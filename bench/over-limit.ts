/** An input that is past a limit, the command that reads it, and the reason that it must give. */
export interface OverLimit {
  command: string[];
  file: string;
  contents(): string | Uint8Array;
  reason: RegExp;
}

const MB = 1 << 20;
const lines = (length: number, line: (n: number) => string): string =>
  Array.from({ length }, (_, n) => line(n)).join('\n');
const readBy =
  (command: string[], file: string) =>
  (contents: OverLimit['contents'], reason: RegExp): OverLimit => ({ command, file, contents, reason });
const source = readBy(['asm'], 'big.asm');
const machine = readBy(['check'], 'big.yaml');
const snapshot = readBy(['run', '--restore'], 'big.json');

export const OVER_LIMIT: Record<string, OverLimit> = {
  'a file of 17 MB': readBy(['run'], 'big.hex')(() => new Uint8Array(17 * MB), /limit of 16 MB/),
  'a HEX file of nothing but line ends': readBy(['run'], 'big.hex')(() => '\r'.repeat(2 * MB), /1000000 lines/),
  'a HEX file of letters and rubouts': readBy(['run'], 'big.hex')(() => 'a\x7f'.repeat(MB), /no Intel HEX/),
  'a symbol file of line ends': readBy(['run', '--symbols'], 'big.sym')(() => '\r'.repeat(2 * MB), /1000000 lines/),
  'a binary of more than 64 KB': readBy(['disasm'], 'big.bin')(() => new Uint8Array(16 * MB).fill(0xc3), /64 KB|FFFFH/),
  'a disk image of 16 MB': readBy(['disk', 'info'], 'big.img')(() => new Uint8Array(16 * MB), /not a diskette/),
  'a tape of 5 MB': readBy(['run', '--tape'], 'big.tape')(() => new Uint8Array(5 * MB), /limit of 4 MB/),
  'a source of 5 MB': source(() => ' NOP\n'.repeat(MB), /limit of 2 MB/),
  'a long line': source(() => ` DB 1${'+1'.repeat(MB / 2)}`, /longer than 4096/),
  'a file that includes itself': source(() => '$INCLUDE(big.asm)\n$INCLUDE(big.asm)\n', /more than 16 deep/),
  'a macro that calls itself': source(() => 'M1 MACRO\n M1\n M1\n ENDM\n M1\n', /more than 64 deep/),
  'a macro that doubles its argument': source(() => 'M1 MACRO X\n M1 X&X\n ENDM\n M1 A\n', /grows past/),
  'repeats within repeats': source(() => ' REPT 65535\n REPT 65535\nX SET 1\n ENDM\n ENDM\n', /expands to more/),
  'repeats of nothing': source(() => ' REPT 65535\n REPT 65535\n REPT 65535\n ENDM\n ENDM\n ENDM\n', /expands to more/),
  'repeats of long lines': source(() => ` REPT 65535\nX SET 1${'+1'.repeat(2000)}\n ENDM\n`, /expands to more/),
  'brackets within brackets': source(() => ` DB ${'('.repeat(2000)}`, /more than 64 deep/),
  'errors without end': source(() => ' WHAT 1\n'.repeat(250_000), /200/),
  'a YAML file of 1 MB': machine(() => '# x\n'.repeat(MB / 4), /limit of 256 KB/),
  'YAML within YAML': machine(() => `seed: ${'['.repeat(200_000)}`, /more than 32 deep/),
  'aliases of aliases': machine(
    () => `a0: &a0 [x]\n${lines(9, (n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`)}`,
    /aliases/,
  ),
  'too many keys': machine(() => lines(25_000, (n) => `k${n}: 1`), /k0/),
  'too many symbols': readBy(['run', '--symbols'], 'big.sym')(
    () => lines(150_000, (n) => `0000 S${n}`),
    /more than 100000/,
  ),
  'a snapshot of countless values': snapshot(
    () => `{"format":"sbc80-snapshot","state":[${'{},'.repeat(5 * MB)}0]}`,
    /more than 200000 values/,
  ),
  'a snapshot of line ends': snapshot(() => '\r'.repeat(16 * MB), /1000000 lines/),
  'a snapshot within a snapshot': snapshot(
    () => `{"format":"sbc80-snapshot","version":1,"state":${'['.repeat(150_000)}${']'.repeat(150_000)}}`,
    /cannot restore/,
  ),
};
