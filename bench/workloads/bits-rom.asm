; Clocks a shift register by bit set and reset, reads its data pin, and looks
; at the 8251: a port access in about every 20 states.

	ORG	0
	MVI	A,92H		; ports 4 and 5 in, port 6 out
	OUT	0EBH
	MVI	A,0CFH
	OUT	0EDH
	MVI	A,25H
	OUT	0EDH
CLOCK:	MVI	A,01H		; set bit 0 of port 6
	OUT	0EBH
	IN	0E8H
	RAR
	XRA	A		; reset it
	OUT	0EBH
	IN	0EAH
	INX	H
	IN	0EDH
	ANI	02H
	JZ	CLOCK
	HLT
