; The second board: sends one block. It dawdles between characters, so that the
; 8251 has to fill the gaps with SYN SYN.

	ORG	0
	LXI	SP,4000H
	MVI	C,21H		; RTS, transmitter
	CALL	OPEN
	MVI	B,01H		; TxRDY
	LXI	H,BLOCK
NEXT:	CALL	AWAIT
	MOV	A,M
	OUT	USART
	INX	H
	CPI	ETX
	JZ	CLOSE
	CPI	' '
	CZ	DAWDLE
	JMP	NEXT

CLOSE:	MVI	B,04H		; TxE
	CALL	AWAIT
	XRA	A		; transmitter off, which ends the fill
	OUT	USTAT
	JMP	$

DAWDLE:	LXI	D,1000
DAWDL1:	DCX	D
	MOV	A,D
	ORA	E
	JNZ	DAWDL1
	RET

BLOCK:	DB	SYN,SYN,STX,'NO START BITS ON THIS LINE',13,10,ETX

	INCLUDE	line.inc
