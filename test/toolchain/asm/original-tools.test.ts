// Each answer is that of the original tool: ASM 2.0, MAC 2.0, M80 3.44 with L80, or ASM80 4.1 with LINK and LOCATE.
// A tool that refuses the source has no answer. `npm run originals` finds such cases.

import { expect, test } from 'vitest';
import { assemble, link } from '../../../src/index.js';
import { bytesOfImage, DIALECT_OF } from '../../support/original-tools.js';

const ABSOLUTE = [
  [
    '$ in a list of data',
    `
TOP:	NOP
	DB	18H,(TOP-$-1) AND 0FFH
	DW	$,$`,
    {
      ASM: '00 18 FD 03 01 05 01',
      MAC: '00 18 FD 03 01 05 01',
      M80: '00 18 FD 03 01 05 01',
      ASM80: '00 18 FE 03 01 03 01',
    },
  ],
  [
    '$ after a string in a list',
    `
	DB	'abc',$ AND 0FFH`,
    { ASM: '61 62 63 03', MAC: '61 62 63 03', M80: '61 62 63 03', ASM80: '61 62 63 00' },
  ],
  [
    'two letters in a word',
    `
	DW	'AB'+1
	LXI	H,'AB'`,
    { ASM: '42 42 21 41 42', MAC: '42 42 21 41 42', M80: '43 41 21 42 41', ASM80: '43 41 21 42 41' },
  ],
  [
    'two letters in an EQU',
    `
X	EQU	'AB'
	DW	X`,
    { ASM: '41 42', MAC: '41 42', M80: '42 41', ASM80: '42 41' },
  ],
  [
    'two letters on the way to a byte',
    `
	MVI	A,'AB' AND 0FFH`,
    { ASM: '3E 41', MAC: '3E 41', M80: '3E 42', ASM80: '3E 41' },
  ],
  [
    'two letters in a condition',
    `
	IF	'AB' EQ 4142H
	DB	1
	ENDIF
	DB	2`,
    { MAC: '02', M80: '01 02', ASM80: '02' },
  ],
  [
    'a string in parentheses',
    `
	DB	('ABC')`,
    { ASM80: '41 42 43' },
  ],
  [
    'an empty string as a value',
    `
	DW	'',1`,
    { M80: '00 00 01 00' },
  ],
  [
    'a minus sign before SHR',
    `
	DW	-5 SHR 1`,
    { ASM: 'FE FF', MAC: 'FE FF', M80: 'FD 7F', ASM80: 'FE FF' },
  ],
  [
    'division of a large number',
    `
	DW	0FFFAH/2,6/0FFFEH`,
    { ASM: 'FD 7F 00 00', MAC: 'FD 7F 00 00', M80: 'FD FF FD FF', ASM80: 'FD 7F 00 00' },
  ],
  [
    'the remainder of a large number',
    `
	DW	0FFF9H MOD 4,7 MOD 0FFFCH,0FFF9H MOD 0FFFCH`,
    { ASM: '01 00 07 00 F9 FF', MAC: '01 00 07 00 F9 FF', M80: 'FD FF FD FF 03 00', ASM80: '01 00 07 00 F9 FF' },
  ],
  [
    'a shift by more than 255',
    `
	DW	1 SHL 257,4 SHR 257`,
    { M80: '00 00 00 00', ASM80: '02 00 02 00' },
  ],
  [
    'comparisons on both sides of a comma',
    `
	DW	1<2,3>2
	DB	1`,
    { MAC: 'FF FF FF FF 01' },
  ],
  [
    'a comparison before a comment',
    `
	DW	1<2 ; or >
	DB	1`,
    { MAC: 'FF FF 01' },
  ],
  [
    'HIGH before a sum',
    `
	DW	HIGH 1234H+1`,
    { MAC: '12 00', M80: '13 00', ASM80: '13 00' },
  ],
  [
    'division by zero',
    `
	DW	5/0`,
    { ASM: 'FF FF', MAC: 'FF FF' },
  ],
  [
    'the remainder by zero',
    `
	DW	5 MOD 0`,
    { ASM: '05 00', MAC: '05 00', M80: '05 00' },
  ],
  [
    'a number of more than 16 bits',
    `
	DW	70000,12345H`,
    { ASM: '70 11 45 23', MAC: '70 11 45 23', M80: '70 11 45 23', ASM80: '70 11 45 23' },
  ],
  [
    'a hex number in quotes',
    `
	DW	X'1F'`,
    { M80: '1F 00' },
  ],
  [
    'a radix',
    `
	.RADIX	16
	DW	10,11B,12Q
	.RADIX	8
	DW	10,10D,11B`,
    { M80: '10 00 1B 01 0A 00 08 00 0A 00 03 00' },
  ],
  [
    '$ in a name',
    `
A$B:	NOP
AB:	DW	AB,A$B`,
    { M80: '00 01 01 00 01' },
  ],
  [
    '$ before a name',
    `
$AB:	DW	$AB`,
    { M80: '00 01' },
  ],
  [
    'a name that is alike in its first six characters',
    `
ABCDEFG:	NOP
	DW	ABCDEFH`,
    { ASM80: '00 00 01' },
  ],
  [
    'a name that is alike in its first sixteen characters',
    `
ABCDEFGHIJKLMNOPQ:	NOP
	DW	ABCDEFGHIJKLMNOPR`,
    { M80: '00 00 01', ASM80: '00 00 01' },
  ],
  [
    "a register's name as a label",
    `
	SHLD	SP
SP:	RET`,
    { M80: '22 03 01 C9' },
  ],
  [
    "a register's name as a constant",
    `
	MOV	B,A
	DW	B
B	EQU	2`,
    { M80: '57 02 00' },
  ],
  [
    'a register as a value',
    `
	MVI	A,D
	LXI	H,E`,
    { ASM: '3E 02 21 03 00', MAC: '3E 02 21 03 00', M80: '3E 02 21 03 00' },
  ],
  [
    'SP for PSW, and PSW for SP',
    `
	PUSH	SP
	LXI	PSW,1`,
    { ASM: 'F5 31 01 00', MAC: 'F5 31 01 00', M80: 'F5 31 01 00', ASM80: 'F5 31 01 00' },
  ],
  [
    'MOV M,M',
    `
	MOV	M,M`,
    { ASM: '76', MAC: '76' },
  ],
  [
    'a SET symbol before its first SET',
    `
	DW	X
X	SET	1
	DW	X
X	SET	2`,
    { ASM: '02 00 01 00', MAC: '02 00 01 00', M80: '02 00 01 00', ASM80: '02 00 01 00' },
  ],
  [
    'a SET symbol that is set once, after its use',
    `
	DW	X
X	SET	5
	DB	1`,
    { ASM: '00 00 01', MAC: '05 00 01', M80: '05 00 01', ASM80: '05 00 01' },
  ],
  [
    'a word alone, after a tab',
    `
	NOP
	PLACE
	DW	PLACE`,
    { ASM: '00 01 01', MAC: '00 01 01' },
  ],
  [
    'the same label twice at one address',
    `
X:
X:	DW	X`,
    { ASM: '00 01', MAC: '00 01', M80: '00 01' },
  ],
  [
    "a blank before a label's colon",
    `
X :DW X`,
    { ASM: '00 01', MAC: '00 01', ASM80: '00 01' },
  ],
  [
    'a number before the operation',
    `
20H
X:1 DW X`,
    { ASM: '00 01', MAC: '00 01' },
  ],
  [
    'a label on ORG',
    `
	NOP
X:	ORG	$+1
	DW	X`,
    { ASM: '00 02 01', MAC: '00 02 01', M80: '00 01 01', ASM80: '00 01 01' },
  ],
  [
    'an even condition',
    `
	IF	2
	DB	1
	ENDIF
	DB	2`,
    { ASM: '02', MAC: '02', M80: '01 02', ASM80: '02' },
  ],
  [
    'ELSE after a true condition',
    `
	IF	1
	DB	1
	ELSE
	DB	2
	ENDIF`,
    { ASM: '01 02', MAC: '01', M80: '01', ASM80: '01' },
  ],
  [
    'an IF inside a false one',
    `
	IF	0
	IF	1
	DB	1
	ENDIF
	DB	2
	ENDIF
	DB	3`,
    { ASM: '02 03', MAC: '03', M80: '03', ASM80: '03' },
  ],
  [
    'an ENDIF with no IF',
    `
	NOP
	ENDIF
	RET`,
    { ASM: '00 C9' },
  ],
  [
    'a true IF with no ENDIF',
    `
	IF	1
	DB	1`,
    { ASM: '01' },
  ],
  [
    'IF1 and IF2',
    `
	IF1
X	EQU	5
	ENDIF
	IF2
Y	EQU	6
	ENDIF
	DB	X,7`,
    { ASM: '05 07', M80: '05 07' },
  ],
  [
    'IFB of a blank',
    `
	IFB	< >
	DB	1
	ENDIF
	IFB	<>
	DB	2
	ENDIF`,
    { M80: '02' },
  ],
  [
    'an argument in lower case',
    `
PUT	MACRO	P
	DB	'&P'
	ENDM
	PUT	ab`,
    { MAC: '41 42', M80: '61 62', ASM80: '61 62' },
  ],
  [
    'a parameter in lower case, in a string',
    `
PUT	MACRO	P
	DB	'&p','&P'
	ENDM
	PUT	X`,
    { MAC: '26 70 58', M80: '58 58', ASM80: '58 58' },
  ],
  [
    'a parameter before a lower-case letter, in a string',
    `
PUT	MACRO	P
	DB	'&Pa'
	ENDM
	PUT	7`,
    { MAC: '37 61', M80: '26 50 61', ASM80: '26 50 61' },
  ],
  [
    'a parameter before $, in a string',
    `
PUT	MACRO	P
	DB	'&P$'
	ENDM
	PUT	7`,
    { MAC: '37 24', M80: '26 50 24', ASM80: '37 24' },
  ],
  [
    '& after a parameter, in a string',
    `
PUT	MACRO	P
	DB	'P&x'
	ENDM
	PUT	7`,
    { MAC: '37 78', M80: '50 26 78', ASM80: '37 78' },
  ],
  [
    'a second parameter in a string',
    `
PUT	MACRO	P,Q
	DB	'&P &Q Q'
	ENDM
	PUT	7,8`,
    { MAC: '37 20 38 20 51', M80: '37 20 26 38 20 38', ASM80: '37 20 38 20 51' },
  ],
  [
    'two parameters joined in a string',
    `
PUT	MACRO	P,Q
	DB	'&P&Q'
	ENDM
	PUT	7,8`,
    { MAC: '37 38', M80: '37 38', ASM80: '37 38' },
  ],
  [
    'an empty argument in a string',
    `
PUT	MACRO	P
	DB	'[&P'
	ENDM
	PUT`,
    { MAC: '5B', M80: '5B 00', ASM80: '5B' },
  ],
  [
    'a parameter at the end of a number',
    `
PUT	MACRO	H
	DB	10H
	ENDM
	PUT	5`,
    { MAC: '69', M80: '69', ASM80: '10' },
  ],
  [
    'a name joined in an inner block',
    `
PUT	MACRO	P
	IRP	Q,<1,2>
P&&Q:	DW	P&&Q
	ENDM
	ENDM
	PUT	K`,
    { MAC: '00 01 02 01', M80: '00 01 02 01', ASM80: '00 01 02 01' },
  ],
  [
    'a blank between arguments',
    `
PUT	MACRO	P,Q
	DB	P
	DB	Q
	ENDM
	PUT	1 2`,
    { M80: '01 02' },
  ],
  [
    'a blank before a comma between arguments',
    `
PUT	MACRO	P,Q,R
	DB	0 Q,0 R
	ENDM
	PUT	1 ,+2`,
    { MAC: '02 00', M80: '00 02', ASM80: '02 00' },
  ],
  [
    'a comma in parentheses, in an argument',
    `
PUT	MACRO	P
	DB	'&P'
	ENDM
	PUT	(1,2)`,
    { MAC: '28 31', M80: '28 31', ASM80: '28 31' },
  ],
  [
    'brackets inside an argument',
    `
PUT	MACRO	P
	DB	'&P'
	ENDM
	PUT	1<2>3`,
    { MAC: '31 32 33', M80: '31 32 33' },
  ],
  [
    '! in brackets',
    `
PUT	MACRO	P
	DB	'&P'
	ENDM
	PUT	<1!>2>`,
    { M80: '31 3E 32', ASM80: '31 3E 32' },
  ],
  [
    '^ in brackets',
    `
PUT	MACRO	P
	DB	'&P'
	ENDM
	PUT	<1^>2>`,
    { MAC: '31 3E 32' },
  ],
  [
    '! in a string, in an argument',
    `
PUT	MACRO	P
	DB	P
	ENDM
	PUT	'a!b'`,
    { M80: '61 21 62', ASM80: '61 62' },
  ],
  [
    '% inside an argument',
    `
PUT	MACRO	P
	DB	'&P'
	ENDM
	PUT	A%1+2`,
    { MAC: '41 25 31 2B 32', M80: '41 33', ASM80: '41 25 31 2B 32' },
  ],
  [
    'NUL before AND',
    `
PUT	MACRO	P
	IF	NUL P AND 1
	DB	1
	ENDIF
	DB	2
	ENDM
	PUT`,
    { MAC: '02', M80: '02', ASM80: '01 02' },
  ],
  [
    'NUL of parentheses',
    `
PUT	MACRO	P
	IF	NOT NUL P
	DB	1
	ENDIF
	DB	2
	ENDM
	PUT	<(A)>`,
    { MAC: '01 02', M80: '01 02', ASM80: '01 02' },
  ],
  [
    'NUL of an empty string',
    `
	IF	NUL ''
	DB	1
	ENDIF
	DB	2`,
    { MAC: '02', M80: '02', ASM80: '01 02' },
  ],
  [
    'the eleventh LOCAL, in a string',
    `
PUT	MACRO
	LOCAL	A1,A2,A3,A4,A5,A6,A7,A8,A9,B1,B2
	DB	'&B2'
	ENDM
	PUT`,
    { MAC: '3F 3F 30 30 31 31', M80: '2E 2E 30 30 30 41', ASM80: '26 42 32' },
  ],
  [
    'a blank in the list of IRP',
    `
	IRP	P,<1 2>
	DB	P
	ENDM`,
    { M80: '01 02' },
  ],
  [
    'IRPC of nothing',
    `
	IRPC	P,<>
	DB	1
	ENDM
	DB	2`,
    { MAC: '01 02', M80: '02', ASM80: '01 02' },
  ],
  [
    'IRPC of an empty argument',
    `
PUT	MACRO	P
	IRPC	Q,<P>
	DB	1
	ENDM
	ENDM
	PUT
	DB	2`,
    { MAC: '01 02', M80: '01 02', ASM80: '01 02' },
  ],
  [
    '% in the text of IRPC',
    `
	IRPC	P,%10+2
	DB	'&P'
	ENDM`,
    { M80: '25 31 30 2B 32', ASM80: '31 32' },
  ],
];

test.each(
  ABSOLUTE.flatMap(([what, source, answers]) =>
    Object.entries(answers).map(([tool, bytes]) => [what, tool, source, bytes]),
  ),
)('%s, as in %s', (_, tool, source, bytes) => {
  const assembly = assemble(`\tORG\t100H${source}`, { dialect: DIALECT_OF[tool] });
  expect(bytesOfImage(assembly)).toBe(bytes);
});

const LINKED = [
  [
    'HIGH in a byte, where the low halves carry',
    [
      `
	CSEG
	DS	10H
X:	MVI	A,HIGH(X+8)
	MVI	B,LOW(X+8)`,
    ],
    { M80: '3E 05 06 0B', ASM80: '3E 04 06 0B' },
  ],
  [
    'HIGH through an EQU, and a sum with it',
    [
      `
	CSEG
X:	MVI	A,HIGH(X+20)+1
	MVI	B,LOW(X)+1`,
    ],
    { M80: '3E 06 06 F4', ASM80: '3E 05 06 F4' },
  ],
  [
    'code before any CSEG',
    [
      `
X:	JMP	X`,
    ],
    { M80: 'C3 F3 04', ASM80: 'C3 00 00' },
  ],
  [
    'an ORG before any CSEG',
    [
      `
	ORG	10H
X:	JMP	X`,
    ],
    { M80: 'C3 03 05', ASM80: 'C3 10 00' },
  ],
  [
    'an address in a byte',
    [
      `
	CSEG
X:	MVI	A,X`,
    ],
    { M80: '3E F3' },
  ],
  [
    'an address divided, in a byte',
    [
      `
	CSEG
	DS	20H
X:	MVI	A,X/256`,
    ],
    { M80: '3E 05' },
  ],
  [
    'an address in arithmetic, in a word',
    [
      `
	CSEG
	NOP
X:	DW	X+X,X*2,2*X,-X,HIGH X`,
    ],
    { M80: '00 F5 04 02 00 F5 04 F2 04 F3 04' },
  ],
  [
    'externals in arithmetic',
    [
      `
	EXTRN	E1,E2
	CSEG
	DW	E1-E2,E1+E2,-E1,E1 MOD 7`,
      `
	PUBLIC	E1,E2
	DSEG
	DS	5
E1:	DS	3
E2:	DS	1`,
    ],
    { M80: 'FD FF DF 19 12 F3 06 00' },
  ],
  [
    'an external in a byte',
    [
      `
	EXTRN	PORT
	CSEG
	OUT	PORT`,
      `
	PUBLIC	PORT
PORT	EQU	9`,
    ],
    { M80: 'D3 09' },
  ],
  [
    'an external marked with ##',
    [
      `
	CSEG
	CALL	PUT##`,
      `
	CSEG
PUT::	RET`,
    ],
    { M80: 'CD F6 04 C9' },
  ],
  [
    'public names that differ in $',
    [
      `
	EXTRN	A$B
	CSEG
	CALL	A$B`,
      `
	PUBLIC	AB,A$B
	CSEG
AB:	NOP
A$B:	RET`,
    ],
    { M80: 'CD F7 04 00 C9' },
  ],
  [
    'an address divided, beside an external',
    [
      `
	EXTRN	E1
	CSEG
	DS	20H
	DW	$/256+E1`,
      `
	PUBLIC	E1
E1 EQU 1`,
    ],
    { M80: '06 00' },
  ],
];

test.each(
  LINKED.flatMap(([what, sources, answers]) =>
    Object.entries(answers).map(([tool, bytes]) => [what, tool, sources, bytes]),
  ),
)('%s, as in %s with its linker', (_, tool, sources, bytes) => {
  const modules = sources.map((source) => assemble(source, { dialect: DIALECT_OF[tool] }));
  expect(bytesOfImage(link(modules, { code: 0x04f3, data: 0x0ce9, stack: 0x00c0 }))).toBe(bytes);
});
