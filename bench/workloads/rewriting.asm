; Code that keeps rewriting itself: for each row of a table, it patches the
; loop that then runs along the row, which also keeps its sum in an operand.

ROWS	EQU	2000H

	ORG	100H
	JMP	START
PASSES:	DW	8000		; at 0103H, where the benchmark can change it

START:	LXI	SP,0F000H
	LXI	H,ROWS
CLEAR:	MOV	M,L
	INX	H
	MOV	A,H
	CPI	HIGH ROWS+32
	JNZ	CLEAR

AGAIN:	LXI	D,ROWS
ROW:	MOV	A,D
	STA	PATCH+1
	ANI	7
	RLC
	RLC
	RLC
	ORI	ADI		; ADI, ACI, SUI, SBI, ANI, XRI, ORI or CPI
	STA	PATCH
	CALL	ALONG
	INR	D
	MOV	A,D
	CPI	HIGH ROWS+32
	JNZ	ROW
	LHLD	PASSES
	DCX	H
	SHLD	PASSES
	MOV	A,H
	ORA	L
	JNZ	AGAIN
	LHLD	SUM+1
	JMP	FINISH

ALONG:	MVI	B,0
ALONG1:	LDAX	D
	ADD	E
PATCH:	ADI	0
	STAX	D
	MOV	C,A
SUM:	LXI	H,0
	DAD	B
	SHLD	SUM+1
	INR	E
	JNZ	ALONG1
	RET

	INCLUDE	finish.inc
