import { Command, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };

function engineOption(): Option {
  return new Option('--engine <engine>', 'exact turns the fast path off; the results are the same')
    .choices(['fast', 'exact'])
    .default('fast');
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function subcommand(
  parent: Command,
  usage: string,
  description: string,
  examples: string[],
  isDefault = false,
): Command {
  return parent
    .command(usage, { isDefault })
    .description(description)
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

/** The command line. Each command's code is loaded only when it is used. */
export function buildProgram(): Command {
  const program = new Command('sbc80')
    .description("A digital twin of Intel's SBC 80/10 single board computer. With no command, it runs the board.")
    .version(manifest.version)
    .exitOverride()
    .showSuggestionAfterError();
  const command = (usage: string, description: string, examples: string[], isDefault = false): Command =>
    subcommand(program, usage, description, examples, isDefault);

  command(
    'run [program]',
    'run the board; a program is FILE.hex, FILE.asm or FILE.bin@ADDRESS',
    ['sbc80 run hello.asm', "printf 'XS\\n' | sbc80"],
    true,
  )
    .option('--machine <file>', 'the machine file: jumpers, sockets, cards and devices')
    .option('--rom <file>', 'HEX or binary firmware from address 0, in place of the monitor')
    .option('--boot <image>', 'boot an Intellec MDS diskette, such as CP/M or ISIS-II, on the disk system')
    .option('--drive <image>', 'with --boot: a diskette for the next drive', collect)
    .option('--write-protect', 'write-protect every diskette')
    .option('--tape <file>', "put a tape in the Teletype's reader")
    .option('--punch <file>', 'punch all that the Teletype receives')
    .option('--serial <where>', 'put J3 on tcp:PORT, telnet:PORT or pty, in place of this terminal')
    .option('--restore <file>', 'start from a snapshot')
    .option('--accept-changed-disks', 'with --restore: go on though a diskette has changed')
    .option('--save <file>', 'write a snapshot when the run ends')
    .option('--strict', 'exit with status 1 if there were warnings')
    .option('--ignore <kinds>', 'do not warn of these, such as endless-halt', collect)
    .option('--speed <speed>', 'real, max or a multiple of real (default: real on a terminal, max on a pipe)')
    .option('--stop-after <time>', "stop after this much of the machine's time, such as 250ms or 3s")
    .option('--raw', 'pass bytes unchanged both ways')
    .addOption(engineOption())
    .option('--stats', 'end with a line of JSON on stderr: why it stopped, the states, the registers')
    .action(async (file, flags) => (await import('./commands/run.js')).run(file, flags));

  command('asm <source>', 'assemble 8080 source', ['sbc80 asm hello.asm -o hello.hex'])
    .option('-o, --output <file>', 'FILE.hex, or FILE.bin for a binary with FFH in the gaps (default: SOURCE.hex)')
    .action(async (file, flags) => (await import('./commands/asm.js')).asm(file, flags));

  command('cpm <file>', 'run a CP/M console program on a bare 8080 with 64 KB', ['sbc80 cpm TST8080.COM --stats'])
    .option('--stats', 'end with a line of JSON on stderr: why it stopped, the states, the registers')
    .option('--stop-after <time>', 'stop after this much time at 2.048 MHz')
    .option('--raw', 'pass bytes unchanged both ways')
    .addOption(engineOption())
    .action(async (file, flags) => (await import('./commands/cpm.js')).cpm(file, flags));

  command('check [machine]', 'print the memory map and the jumpers and parts to fit, and find conflicts', [
    'sbc80 check machine.yaml',
  ]).action(async (file) => (await import('./commands/check.js')).check(file));

  const disks = (): Promise<typeof import('./commands/disk.js')> => import('./commands/disk.js');
  const disk = command('disk', 'create, inspect and convert diskette images, and move ISIS-II files', [
    'sbc80 disk info work.img',
  ]);
  subcommand(disk, 'create <image>', 'make a formatted, empty diskette: ImageDisk if named .imd, and otherwise raw', [
    'sbc80 disk create work.img --density double',
  ])
    .addOption(
      new Option('--density <density>', 'single for an SBC-201, double for an SBC-202')
        .choices(['single', 'double'])
        .default('single'),
    )
    .option('--force', 'replace the file if it is there')
    .action(async (file, flags) => (await disks()).create(file, flags));
  subcommand(disk, 'info <image>', 'show its format, geometry and flaws', ['sbc80 disk info work.img']).action(
    async (file) => (await disks()).info(file),
  );
  subcommand(disk, 'convert <from> <to>', 'convert between raw and ImageDisk (.imd)', [
    'sbc80 disk convert CPM22.IMD cpm22.img',
  ])
    .option('--force', 'replace the output, and drop what a raw image cannot record')
    .action(async (from, to, flags) => (await disks()).convert(from, to, flags));
  subcommand(disk, 'list <image>', 'list the files of an ISIS-II diskette', ['sbc80 disk list isis.img']).action(
    async (file) => (await disks()).list(file),
  );
  subcommand(disk, 'get <image> <name>', 'copy a file from an ISIS-II diskette', [
    'sbc80 disk get isis.img HELLO.HEX -o hello.hex',
  ])
    .option('-o, --output <file>', 'where to put it (default: its own name)')
    .action(async (file, name, flags) => (await disks()).get(file, name, flags));
  subcommand(disk, 'put <image> <files...>', 'copy files to an ISIS-II diskette', [
    'sbc80 disk put isis.img hello.plm --text',
  ])
    .option('--as <name>', 'its name on the diskette')
    .option('--text', 'end its lines with CR LF, as ISIS-II needs')
    .action(async (file, sources, flags) => (await disks()).put(file, sources, flags));

  return program;
}
