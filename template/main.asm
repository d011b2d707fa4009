; A front panel on the serial line. The keys 0 to 7 turn a lamp on or off,
; and S prints the switches.

	NAME	MAIN
$INCLUDE(board.inc)
	EXTRN	SINIT,GETC,PUTC,PUTS,PUTHEX
	STKLN	32

	ASEG
	ORG	0		; a reset starts the CPU here
	JMP	START

	CSEG			; code and constants go in the EPROMs
START:	LXI	SP,STACK
	MVI	A,8BH		; mode 0: port 4 out, ports 5 and 6 in
	OUT	GROUP2
	XRA	A
	CALL	SHOW		; RAM is random at power-on
	CALL	SINIT
	LXI	H,BANNER
	CALL	PUTS

LOOP:	LXI	H,PROMPT
	CALL	PUTS
	CALL	GETC
	CALL	PUTC
	CALL	OBEY
	JMP	LOOP

; Obeys the key in A.
OBEY:	CPI	'S'
	JZ	REPORT
	SUI	'0'
	CPI	8
	JC	TOGGLE
	MVI	A,'?'
	JMP	PUTC

; Prints the switches in hex.
REPORT:	MVI	A,'='
	CALL	PUTC
	IN	SWITCH
	CMA			; a closed switch reads 0
	JMP	PUTHEX

; Turns the lamp whose number is in A on or off.
TOGGLE:	MOV	E,A
	MVI	D,0
	LXI	H,BITS
	DAD	D
	LDA	LIT
	XRA	M
; Lights the lamps whose bits are set in A.
SHOW:	STA	LIT
	OUT	LAMPS
	RET

BITS:	DB	01H,02H,04H,08H,10H,20H,40H,80H
BANNER:	DB	'PANEL 1.0',0
PROMPT:	DB	CR,LF,'>',0

	DSEG			; variables go in RAM
LIT:	DS	1

	END	START
