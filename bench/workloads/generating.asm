; The worst case for a translator: it copies a loop to a new place, with a new
; constant in it, and runs it just long enough to be translated.

ARENA	EQU	1000H

	ORG	100H
	JMP	START
PASSES:	DW	1200		; at 0103H, where the benchmark can change it

START:	LXI	SP,0F000H
	LXI	D,ARENA
AGAIN:	PUSH	D
	LXI	H,MODEL
	MVI	B,SIZE
COPY:	MOV	A,M
	STAX	D
	INX	H
	INX	D
	DCR	B
	JNZ	COPY
	POP	B
	LXI	H,SIZE-3	; the loop's jump, to its own start
	DAD	B
	MOV	M,C
	INX	H
	MOV	M,B
	LXI	H,1
	DAD	B
	LDA	PASSES
	MOV	M,A
	PUSH	D
	CALL	RUN
	POP	D
	MOV	A,D
	CPI	0E0H
	JC	MORE
	LXI	D,ARENA+1
MORE:	LHLD	PASSES
	DCX	H
	SHLD	PASSES
	MOV	A,H
	ORA	L
	JNZ	AGAIN
	LHLD	TOTAL
	JMP	FINISH

RUN:	LHLD	TOTAL
	PUSH	B
	LXI	B,0
	MVI	D,0
	RET			; into the copy

MODEL:	MVI	E,0
	DAD	D
	SHLD	TOTAL
	DCX	B
	MOV	A,B
	ORA	C
	JNZ	MODEL
	RET
SIZE	EQU	$-MODEL

TOTAL:	DW	0

	INCLUDE	finish.inc
