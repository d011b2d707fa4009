; The first board: sends each character over the link, and prints the answer.

USART	EQU	0ECH
USTAT	EQU	0EDH

	ORG	0
	LXI	SP,4000H
	CALL	OPEN
	MVI	A,4EH		; 8 bits, no parity, 1 stop bit, clock / 16
	OUT	USTAT
	MVI	A,27H
	OUT	USTAT
	LXI	H,TEXT
GREET:	MOV	A,M
	ORA	A
	JZ	KEY
	CALL	ASK
	INX	H
	JMP	GREET

KEY:	IN	USTAT
	ANI	02H		; RxRDY
	JZ	KEY
	IN	USART
	CALL	ASK
	CPI	13
	MVI	A,10
	CZ	ASK
	JMP	KEY

ASK:	CALL	GIVE
	CALL	TAKE
	MOV	C,A
PRINT:	IN	USTAT
	RRC			; TxRDY
	JNC	PRINT
	MOV	A,C
	OUT	USART
	RET

TEXT:	DB	'the other board shouts back',13,10,0

	INCLUDE	link.inc
