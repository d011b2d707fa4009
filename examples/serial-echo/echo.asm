; Echoes what is typed. Characters arrive by interrupt into a ring buffer, and
; the CPU sleeps whenever the ring is empty.

USART	EQU	0ECH
USTAT	EQU	0EDH
RING	EQU	3D00H		; one page, so that an index wraps by itself
HEAD	EQU	3C00H		; where the handler stores next
CR	EQU	0DH
LF	EQU	0AH

	ORG	0
	LXI	SP,4000H
	MVI	A,4EH		; 8 bits, no parity, 1 stop bit, clock / 16
	OUT	USTAT
	MVI	A,27H		; RTS, receiver, DTR, transmitter
	OUT	USTAT
	JMP	MAIN

	ORG	38H		; every interrupt on this board is RST 7
RXINT:	PUSH	PSW
	PUSH	H
	LHLD	HEAD
	IN	USART		; reading the character ends the request
	MOV	M,A
	INR	L
	SHLD	HEAD
	POP	H
	POP	PSW
	EI
	RET

MAIN:	LXI	H,RING		; HL is the tail
	SHLD	HEAD
	LXI	D,BANNER
GREET:	LDAX	D
	ORA	A
	JZ	TAKE
	CALL	SEND
	INX	D
	JMP	GREET

SLEEP:	EI			; takes effect after the HLT, so no character
	HLT			; can slip in between the test and the sleep
TAKE:	DI
	LDA	HEAD
	CMP	L
	JZ	SLEEP
	EI
	MOV	A,M
	INR	L
	CALL	SEND
	CPI	CR
	MVI	A,LF
	CZ	SEND
	JMP	TAKE

SEND:	MOV	C,A
SEND1:	IN	USTAT
	RRC			; TxRDY
	JNC	SEND1
	MOV	A,C
	OUT	USART
	RET

BANNER:	DB	'Type something.',CR,LF,0
