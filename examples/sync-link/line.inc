; The 8251 in synchronous mode, as both boards use it.

USART	EQU	0ECH
USTAT	EQU	0EDH
STX	EQU	02H
ETX	EQU	03H
SYN	EQU	16H

; Gives the 8251 its mode and its sync characters, then the command in C.

OPEN:	MVI	A,38H		; two sync characters, 7 bits, even parity
	OUT	USTAT
	MVI	A,SYN
	OUT	USTAT
	OUT	USTAT
	MOV	A,C
	OUT	USTAT
	RET

; Waits for the status bit in B.

AWAIT:	IN	USTAT
	ANA	B
	JZ	AWAIT
	RET
