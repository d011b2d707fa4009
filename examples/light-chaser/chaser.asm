; Sweeps a light across eight lamps and back, five times for each press of the
; button. Port 1's drivers invert, so a 1 sinks a lamp's current and lights it.

LAMPS	EQU	0E4H		; port 1
GROUP1	EQU	0E7H		; its 8255's control register
BUTTON	EQU	0E8H		; port 4, an input since reset
SWEEPS	EQU	5

	ORG	0
	LXI	SP,4000H
	MVI	A,8BH		; mode 0: port 1 out, ports 2 and 3 in
	OUT	GROUP1

AGAIN:	MVI	D,SWEEPS
	MVI	A,01H
LEFT:	CALL	SHOW
	RLC
	CPI	80H
	JNZ	LEFT
RIGHT:	CALL	SHOW
	RRC
	CPI	01H
	JNZ	RIGHT
	DCR	D
	JNZ	LEFT

	XRA	A
	OUT	LAMPS
WAIT:	IN	BUTTON
	RRC			; the button grounds bit 0
	JC	WAIT
	JMP	AGAIN

; Lights the lamps in A for 100 ms: 8533 rounds of 24 states at 2.048 MHz.

SHOW:	OUT	LAMPS
	PUSH	PSW
	LXI	B,8533
DELAY:	DCX	B
	MOV	A,B
	ORA	C
	JNZ	DELAY
	POP	PSW
	RET
