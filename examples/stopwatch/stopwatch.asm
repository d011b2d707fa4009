; Counts seconds and hundredths on four multiplexed digits, and stands still
; while the button is held. The external interrupt has no latch, so its pulse
; must end before the handler does.

SEGS	EQU	0E8H		; port 4: segments a to g, and the point
SELECT	EQU	0EAH		; port 6: digit selects below, the button above
GROUP2	EQU	0EBH
DIGITS	EQU	3C00H		; four counters, from the hundredths up

	ORG	0
	LXI	SP,4000H
	MVI	A,8AH		; mode 0: port 4 and the low half of port 6 out
	OUT	GROUP2
	LXI	H,0
	SHLD	DIGITS
	SHLD	DIGITS+2
	LXI	B,1100H		; B selects the digit that C numbers
	EI
IDLE:	HLT
	JMP	IDLE

	ORG	38H		; the main loop keeps nothing, so nothing is saved
TICK:	CALL	SCAN
	MOV	A,C
	RRC
	CNC	COUNT		; on every other tick
	EI
	RET

SCAN:	XRA	A		; dark while the segments change
	OUT	SELECT
	MVI	H,HIGH DIGITS
	MOV	L,C
	MOV	E,M
	MVI	D,0
	LXI	H,SHAPES
	DAD	D
	MOV	A,C
	CPI	2
	MOV	A,M
	JNZ	SCAN1
	ORI	80H		; the point, after the seconds
SCAN1:	OUT	SEGS
	MOV	A,B
	OUT	SELECT
	RLC
	MOV	B,A
	MOV	A,C
	INR	A
	ANI	3
	MOV	C,A
	RET

COUNT:	IN	SELECT
	ANI	10H
	RZ
	LXI	H,DIGITS
CARRY:	INR	M
	MOV	A,M
	SUI	10
	RNZ
	MOV	M,A
	INR	L
	MOV	A,L
	CPI	4
	JNZ	CARRY
	RET

SHAPES:	DB	3FH,06H,5BH,4FH,66H,6DH,7DH,07H,7FH,6FH
