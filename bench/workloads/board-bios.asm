; Page 0 for running a CP/M workload on the board: BDOS functions 2 and 9
; through the 8251, and a handler that takes a character at each interrupt.

USART	EQU	0ECH
USTAT	EQU	0EDH

	ORG	0
	JMP	START
	ORG	5
	JMP	BDOS

	ORG	38H
	PUSH	PSW
	IN	USART
	POP	PSW
	EI
	RET

START:	LXI	H,EXIT		; from now on, a jump to 0 ends the run
	SHLD	1
	LXI	SP,0F000H
	MVI	A,0CFH
	OUT	USTAT
	MVI	A,27H		; with DTR, so a Teletype's reader runs
	OUT	USTAT
	EI
	JMP	100H

EXIT:	IN	USTAT
	RRC
	JNC	EXIT
	MVI	A,21H		; the reader and the receiver off
	OUT	USTAT
	DI
	HLT

BDOS:	MOV	A,C
	CPI	2
	JZ	PUT
STRING:	LDAX	D
	CPI	'$'
	RZ
	PUSH	D
	MOV	E,A
	CALL	PUT
	POP	D
	INX	D
	JMP	STRING

PUT:	IN	USTAT
	RRC
	JNC	PUT
	MOV	A,E
	OUT	USART
	RET
