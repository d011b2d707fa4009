import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { HostDrives } from '../../src/cli/files/cpm-drives.js';
import { assemble, CpmMachine, flatten } from '../../src/index.js';
import { filesIn, folderWith, sbc80 } from '../support/command.js';
import { bytes } from '../support/machines.js';

const [SELECT, OPEN, SEARCH, NEXT, DELETE, READ, WRITE, MAKE, RENAME, PROTECT, USER] = [
  14, 15, 17, 18, 19, 20, 21, 22, 23, 28, 32,
];
const [FOUND, MISSING] = [0, 0xff];
const KEEP = { 'KEEP.TXT': 'k'.repeat(128) };

beforeEach(() => {
  const notes = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  return () => notes.mockRestore();
});

/** Makes each call, and prints its result as a byte. */
const programOf = (calls) => `
FCB	MACRO	DRIVE,TEXT
	DB	DRIVE,TEXT,0,0,0,0
	DB	0,'NEW     TXT'
	DS	8,0
	ENDM
BDOS	MACRO	CODE,ARGUMENT
	MVI	C,CODE
	LXI	D,ARGUMENT
	CALL	5
	MOV	E,A
	MVI	C,6
	INR	E		; FFH would ask for a key
	CALL	5
	ENDM
	ORG	100H
${calls.map(([code, argument]) => `\tBDOS\t${code},${argument}`).join('\n')}
	RET
HERE:	FCB	0,'KEEP    TXT'
ONA:	FCB	1,'KEEP    TXT'
ONB:	FCB	2,'KEEP    TXT'
ONQ:	FCB	17,'KEEP    TXT'
ALL:	FCB	0,'???????????'
`;

function run(calls, { files = KEEP, tail = [], keys = [], assignments = () => [], prepare = () => {} } = {}) {
  const root = folderWith(files);
  prepare(root);
  const drives = new HostDrives(root, assignments(root));
  drives.hearCommandTail(tail);
  for (const piece of keys) drives.hearKeys(bytes(piece));
  const machine = new CpmMachine(flatten(assemble(programOf(calls))), { folderOf: drives.folderOf.bind(drives) });
  const results = [];
  machine.output.listen((byte) => results.push((byte - 1) & 0xff));
  machine.run();
  drives.close();
  return { results, files: filesIn(root) };
}

const COPY = [
  [OPEN, 'ONA'],
  [DELETE, 'ONB'],
  [MAKE, 'ONB'],
  [READ, 'ONA'],
  [WRITE, 'ONB'],
];

test.each([[[]], [['B:=A:KEEP.TXT']]])('a copy from A: to B: keeps both, with the tail %j', (tail) => {
  expect(run(COPY, { tail }).files).toEqual({ ...KEEP, 'B/KEEP.TXT': KEEP['KEEP.TXT'] });
});

test('another user has none of the files, and cannot delete them', () => {
  const { results, files } = run([
    [USER, 5],
    [DELETE, 'ALL'],
  ]);
  expect(results[1]).toBe(MISSING);
  expect(files).toEqual(KEEP);
});

test.each([
  [
    [
      [USER, 5],
      [MAKE, 'HERE'],
    ],
    'A5/KEEP.TXT',
  ],
  [
    [
      [USER, 5],
      [MAKE, 'ONB'],
    ],
    'B5/KEEP.TXT',
  ],
  [
    [
      [SELECT, 2],
      [MAKE, 'HERE'],
    ],
    'C/KEEP.TXT',
  ],
])('the calls %j make %s', (calls, path) => {
  expect(run(calls).files).toEqual({ ...KEEP, [path]: '' });
});

test('B: does not have the files of A:, and looking makes no folder', () => {
  expect(
    run([
      [OPEN, 'ONB'],
      [SEARCH, 'ONB'],
    ]),
  ).toEqual({ results: [MISSING, MISSING], files: KEEP });
});

test('B: has the files of the folder B', () => {
  expect(
    run(
      [
        [OPEN, 'ONB'],
        [OPEN, 'ONA'],
      ],
      { files: { 'B/keep.txt': 'b' } },
    ).results,
  ).toEqual([FOUND, MISSING]);
});

test('a search goes on in its own drive, whatever DE points at', () => {
  const { results } = run(
    [
      [SEARCH, 'ALL'],
      [NEXT, 'ONQ'],
      [NEXT, 'ONQ'],
    ],
    { files: { ...KEEP, 'MORE.TXT': '' } },
  );
  expect(results).toEqual([0, 1, MISSING]);
});

describe('a drive that the user names', () => {
  test.each([
    [{ tail: ['=b:keep.txt'] }, FOUND],
    [{ tail: ['KEEP.BBZ'] }, FOUND],
    [{ tail: ['KEEP', '$AB'] }, FOUND],
    [{ keys: ['LOAD "B', ':KEEP.TXT"'] }, FOUND],
    [{ tail: ['C:KEEP.TXT'] }, MISSING],
    [{ keys: ['TAB:'] }, MISSING],
  ])('with %j, opening B:KEEP.TXT gives %i', (naming, result) => {
    expect(run([[OPEN, 'ONB']], naming).results).toEqual([result]);
  });

  const tail = ['B:'];

  test('cannot delete a file of A:, though it sees it go', () => {
    expect(
      run(
        [
          [DELETE, 'ONB'],
          [OPEN, 'ONB'],
        ],
        { tail },
      ),
    ).toEqual({ results: [FOUND, MISSING], files: KEEP });
  });

  test('keeps a file that it has shown, when A: loses it', () => {
    expect(
      run(
        [
          [OPEN, 'ONB'],
          [DELETE, 'ONA'],
        ],
        { tail },
      ).files,
    ).toEqual({ 'B/KEEP.TXT': KEEP['KEEP.TXT'] });
    expect(
      run(
        [
          [SEARCH, 'ONB'],
          [RENAME, 'ONA'],
        ],
        { tail },
      ).files,
    ).toHaveProperty(['B/KEEP.TXT']);
  });

  test('keeps no file that it has not shown', () => {
    expect(
      run(
        [
          [SELECT, 1],
          [SEARCH, 'ALL'],
          [DELETE, 'ONA'],
        ],
        { tail },
      ).files,
    ).toEqual({});
  });

  test('writes to a copy', () => {
    const { files } = run(
      [
        [OPEN, 'ONB'],
        [READ, 'ONB'],
        [WRITE, 'ONB'],
      ],
      { tail },
    );
    expect(files).toEqual({ ...KEEP, 'B/KEEP.TXT': 'k'.repeat(256) });
  });

  test('renames a copy', () => {
    const { results, files } = run(
      [
        [RENAME, 'ONB'],
        [OPEN, 'ONB'],
      ],
      { tail },
    );
    expect(files).toEqual({ ...KEEP, 'B/NEW.TXT': KEEP['KEEP.TXT'] });
    expect(results[1]).toBe(MISSING);
  });

  test('deletes its own file before that of A: shows', () => {
    const { results, files } = run(
      [
        [DELETE, 'ONB'],
        [OPEN, 'ONB'],
      ],
      { tail, files: { ...KEEP, 'B/KEEP.TXT': 'b' } },
    );
    expect(files).toEqual(KEEP);
    expect(results[1]).toBe(MISSING);
  });
});

test('--drive can give two drives one folder', () => {
  expect(
    run(
      [
        [DELETE, 'ONB'],
        [OPEN, 'ONA'],
      ],
      { assignments: (root) => [`b=${root}`] },
    ),
  ).toEqual({
    results: [FOUND, MISSING],
    files: {},
  });
});

test('a link named B is not followed', () => {
  const outside = folderWith(KEEP);
  const prepare = (root) => symlinkSync(outside, join(root, 'B'));
  expect(() =>
    run(
      [
        [DELETE, 'ONB'],
        [MAKE, 'ONB'],
      ],
      { prepare },
    ),
  ).toThrow('something else has that name');
  expect(filesIn(outside)).toEqual(KEEP);
});

test('a file that is made again without being deleted is set aside', () => {
  const { files } = run(
    [
      [MAKE, 'ONA'],
      [WRITE, 'ONA'],
      [MAKE, 'ONA'],
    ],
    { files: { ...KEEP, 'KEEP.TXT.old-1': 'older' } },
  );
  expect(files).toEqual({ 'KEEP.TXT': '', 'KEEP.TXT.old-1': 'older', 'KEEP.TXT.old-2': KEEP['KEEP.TXT'] });
});

test('a file whose name a rename takes is set aside', () => {
  const { files } = run([[RENAME, 'ONA']], { files: { ...KEEP, 'NEW.TXT': 'new' } });
  expect(files).toEqual({ 'NEW.TXT': KEEP['KEEP.TXT'], 'NEW.TXT.old-1': 'new' });
});

test.each([
  [
    [
      [PROTECT, 0],
      [DELETE, 'ONA'],
    ],
    'tried to change drive A:, which it has made read-only',
  ],
  [[[OPEN, 'ONQ']], 'asked for drive number 17'],
])('the calls %j end the run', (calls, message) => {
  expect(() => run(calls)).toThrow(message);
});

test('the command hears typed keys, and says where the files of B: are', () => {
  const waitForKey = [1, 0];
  const cwd = folderWith({ ...KEEP, 'a.asm': programOf([waitForKey, [RENAME, 'ONB']]) });
  expect(sbc80(['cpm', 'a.asm'], { cwd, input: 'B:' }).err).toContain('the files of B: are in the folder B');
  expect(filesIn(cwd)['B/NEW.TXT']).toBe(KEEP['KEEP.TXT']);
});
