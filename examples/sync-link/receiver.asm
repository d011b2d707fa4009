; The first board: hunts for SYN SYN, stores the block between STX and ETX, and
; prints it through port 1 in mode 1.

PRINTER	EQU	0E4H
STATUS	EQU	0E6H
GROUP1	EQU	0E7H
BUFFER	EQU	3C00H

	ORG	0
	LXI	SP,4000H
	MVI	A,0A2H		; port 1 strobed output
	OUT	GROUP1
	MVI	C,0A4H		; hunt, RTS, receiver
	CALL	OPEN
START:	CALL	READ
	CPI	STX
	JNZ	START
	LXI	H,BUFFER
STORE:	CALL	READ
	MOV	M,A
	INX	H
	CPI	ETX
	JNZ	STORE
	MVI	A,40H		; internal reset, or it would go on receiving
	OUT	USTAT

	LXI	H,BUFFER
PRINT:	IN	STATUS
	RLC			; OBF/
	JNC	PRINT
	MOV	A,M
	CPI	ETX
	JZ	$
	OUT	PRINTER
	INX	H
	JMP	PRINT

; Returns the next character that is not fill.

READ:	MVI	B,02H		; RxRDY
	CALL	AWAIT
	IN	USART
	CPI	SYN
	JZ	READ
	RET

	INCLUDE	line.inc
