; Prints a line through port 1 in mode 1. The 8255 does the handshake: a write
; lowers OBF/, the printer answers on ACK/, and INTR asks for the next byte.

DATA	EQU	0E4H
GROUP1	EQU	0E7H
INTEON	EQU	6*2+1		; set PC6, which is INTE for output
INTEOFF	EQU	6*2

	ORG	0
	LXI	SP,4000H
	MVI	A,0A2H		; port 1 strobed output; port 2 input
	OUT	GROUP1
	LXI	H,TEXT		; HL belongs to the handler from here on
	MVI	A,INTEON	; the port is empty, so it interrupts at once
	OUT	GROUP1
	EI
IDLE:	HLT
	JMP	IDLE

	ORG	38H
	PUSH	PSW
	MOV	A,M
	ORA	A
	JZ	FINISH
	OUT	DATA
	INX	H
	JMP	RETURN
FINISH:	MVI	A,INTEOFF
	OUT	GROUP1
RETURN:	POP	PSW
	EI
	RET

TEXT:	DB	'THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG',13,10,0
