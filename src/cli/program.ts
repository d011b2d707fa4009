import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The command line. Each command's code is loaded only when it is used. */
export function buildProgram(): Command {
  const program = new Command('sbc80')
    .description("A digital twin of Intel's SBC 80/10 single board computer. With no command, it runs the board.")
    .version(manifest.version)
    .exitOverride()
    .showSuggestionAfterError();
  const command = (usage: string, description: string, examples: string[], isDefault = false): Command =>
    program
      .command(usage, { isDefault })
      .description(description)
      .addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);

  command(
    'run [program]',
    'run the board; a program is FILE.hex, FILE.asm or FILE.bin@ADDRESS',
    ['sbc80 run hello.asm', "printf 'XS\\n' | sbc80"],
    true,
  )
    .option('--machine <file>', 'the machine file: jumpers, sockets, cards and devices')
    .option('--rom <file>', 'HEX or binary firmware from address 0, in place of the monitor')
    .option('--tape <file>', "put a tape in the Teletype's reader")
    .option('--punch <file>', 'punch all that the Teletype receives')
    .option('--serial <where>', 'put J3 on tcp:PORT, telnet:PORT or pty, in place of this terminal')
    .option('--restore <file>', 'start from a snapshot')
    .option('--save <file>', 'write a snapshot when the run ends')
    .option('--strict', 'exit with status 1 if there were warnings')
    .option('--ignore <kinds>', 'do not warn of these, such as endless-halt', collect)
    .option('--speed <speed>', 'real, max or a multiple of real (default: real on a terminal, max on a pipe)')
    .option('--stop-after <time>', "stop after this much of the machine's time, such as 250ms or 3s")
    .option('--raw', 'pass bytes unchanged both ways')
    .option('--stats', 'end with a line of JSON on stderr: why it stopped, the states, the registers')
    .action(async (file, flags) => (await import('./commands/run.js')).run(file, flags));

  command('asm <source>', 'assemble 8080 source', ['sbc80 asm hello.asm -o hello.hex'])
    .option('-o, --output <file>', 'FILE.hex, or FILE.bin for a binary with FFH in the gaps (default: SOURCE.hex)')
    .action(async (file, flags) => (await import('./commands/asm.js')).asm(file, flags));

  command('cpm <file>', 'run a CP/M console program on a bare 8080 with 64 KB', ['sbc80 cpm TST8080.COM --stats'])
    .option('--stats', 'end with a line of JSON on stderr: why it stopped, the states, the registers')
    .option('--stop-after <time>', 'stop after this much time at 2.048 MHz')
    .option('--raw', 'pass bytes unchanged both ways')
    .action(async (file, flags) => (await import('./commands/cpm.js')).cpm(file, flags));

  command('check [machine]', 'print the memory map and the jumpers and parts to fit, and find conflicts', [
    'sbc80 check machine.yaml',
  ]).action(async (file) => (await import('./commands/check.js')).check(file));

  return program;
}
