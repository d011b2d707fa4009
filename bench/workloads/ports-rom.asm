; A ramp on port 5, scaled by the switches on port 4: an IN and an OUT in
; about every 140 states, and an output that changes almost every time.

	ORG	0
	LXI	SP,4000H
	MVI	A,99H		; port 4 in, port 5 out, port 6 in
	OUT	0EBH
	LXI	H,0
	SHLD	PHASE
SCAN:	IN	0E8H
	ORI	1
	MOV	E,A
	MVI	D,0
	CALL	ADVANCE
	MOV	A,L
	XRA	H
	OUT	0E9H
	JMP	SCAN

ADVANCE:
	LHLD	PHASE
	DAD	D
	SHLD	PHASE
	MOV	A,H
	ORA	A
	RET

PHASE	EQU	3C10H
