; Prints HL in hex through the BDOS, and ends the program.

FINISH:	MVI	B,4
DIGIT:	XRA	A
	REPT	4
	DAD	H
	RAL
	ENDM
	CPI	10
	JC	$+5
	ADI	'A'-'0'-10
	ADI	'0'
	PUSH	H
	PUSH	B
	MOV	E,A
	MVI	C,2
	CALL	5
	POP	B
	POP	H
	DCR	B
	JNZ	DIGIT
	JMP	0
