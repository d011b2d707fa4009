import { join, relative } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { findProject } from '../../../src/cli/dap/find-project.js';
import { filesRead } from '../../../src/cli/files/reading.js';
import { folderWith } from '../../support/command.js';

afterEach(() => filesRead.clear());

const MODULES = {
  'machine.yaml': 'program: [main.asm, src/io.asm]',
  'main.asm': ' EXTRN PUTC\n CSEG\n JMP PUTC',
  'src/io.asm': ' PUBLIC PUTC\n CSEG\n INCLUDE ports.inc\nPUTC: RET',
  'src/ports.inc': 'DATA EQU 0ECH',
};

/** The project is two folders down, as the folders above a file are searched too. */
function found(files, name) {
  const below = Object.entries(files).map(([path, text]) => [`p/q/${path}`, text]);
  const root = join(folderWith(Object.fromEntries(below)), 'p/q');
  const { program, machine } = findProject(join(root, name));
  return [program, machine].flatMap((file) => (file ? [relative(root, file)] : [])).join(' on ');
}

test.each(['main.asm', 'src/io.asm', 'src/ports.inc', 'machine.yaml', 'README.md', '.', 'src'])(
  '%s stands for the whole project',
  (name) => expect(found({ ...MODULES, 'README.md': '' }, name)).toBe('machine.yaml'),
);

test.each(['src/io.asm', 'src/ports.inc'])('%s does so too when an earlier module has an error', (name) => {
  expect(found({ ...MODULES, 'main.asm': ' JMP NOWHERE' }, name)).toBe('machine.yaml');
});

test.each([
  ['a scenario is itself', { ...MODULES, 'a.test.yaml': '' }, 'a.test.yaml', 'a.test.yaml'],
  ['so is a second machine file', { ...MODULES, 'other.yaml': '' }, 'other.yaml', 'other.yaml'],
  ['a lone source runs on the stock board', { 'a.asm': ' NOP', 'b.asm': ' NOP' }, 'b.asm', 'b.asm'],
  ['so does an image', { 'a.hex': '' }, 'a.hex', 'a.hex'],
  [
    'an included source runs its includer',
    { 'a.asm': ' INCLUDE inc/b.asm', 'inc/b.asm': ' NOP' },
    'inc/b.asm',
    'a.asm',
  ],
  [
    'an unlisted source borrows the board',
    { ...MODULES, 'try/a.asm': ' NOP' },
    'try/a.asm',
    'try/a.asm on machine.yaml',
  ],
  ['but not of a file with another name', { 'ci.yaml': 'jobs: 1', 'a.asm': ' NOP' }, 'a.asm', 'a.asm'],
  [
    'a faulty machine file is not passed over',
    { 'machine.yaml': '[', 'a.asm': ' NOP' },
    'a.asm',
    'a.asm on machine.yaml',
  ],
  ['firmware is found under rom', { 'board.yaml': 'rom: { image: a.asm }', 'a.asm': ' NOP' }, 'a.asm', 'board.yaml'],
  ['machine.yaml comes first', { ...MODULES, 'a.yaml': MODULES['machine.yaml'] }, 'main.asm', 'machine.yaml'],
  ['a nearer file comes before it', { ...MODULES, 'src/a.yaml': 'program: io.asm' }, 'src/io.asm', 'src/a.yaml'],
  ['one that uses the source comes before both', { ...MODULES, 'src/machine.yaml': '' }, 'src/io.asm', 'machine.yaml'],
  [
    'built images are not sources',
    { ...MODULES, 'build/machine.yaml': 'program: a.bin@0' },
    'main.asm',
    'machine.yaml',
  ],
])('%s', (_, files, name, wanted) => {
  expect(found(files, name)).toBe(wanted);
});

test.each([
  ['a.inc', 'a.inc: no program was found'],
  ['none.asm', 'none.asm: there is no such file'],
])('%s by itself is an error', (name, message) => {
  expect(() => found({ 'a.inc': '' }, name)).toThrow(message);
});
