; The console, on the 8251. Each routine keeps BC and DE.

	NAME	SERIAL
$INCLUDE(board.inc)
	PUBLIC	SINIT,GETC,PUTC,PUTS,PUTHEX

	CSEG
; Sets the 8251 up. Call it once after a reset.
SINIT:	MVI	A,4EH		; mode: 8 bits, no parity, 1 stop bit, clock / 16
	OUT	SCTL
	MVI	A,37H		; command: RTS, error reset, RxE, DTR and TxEN
	OUT	SCTL
	RET

; Waits for a key, and returns it in A.
GETC:	IN	SCTL
	ANI	RXRDY
	JZ	GETC
	IN	SDATA
	ANI	7FH		; some terminals send a parity bit
	RET

; Prints A, and keeps it.
PUTC:	PUSH	PSW
PUTC1:	IN	SCTL
	ANI	TXRDY
	JZ	PUTC1
	POP	PSW
	OUT	SDATA
	RET

; Prints the text at HL, up to a 0.
PUTS:	MOV	A,M
	ORA	A
	RZ
	CALL	PUTC
	INX	H
	JMP	PUTS

; Prints A as two hex digits.
PUTHEX:	PUSH	PSW
	RRC
	RRC
	RRC
	RRC
	CALL	DIGIT
	POP	PSW
DIGIT:	ANI	0FH
	ADI	'0'
	CPI	'9'+1
	JC	PUTC
	ADI	'A'-'9'-1
	JMP	PUTC

	END
