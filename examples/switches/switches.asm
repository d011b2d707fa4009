; Copies eight switches to eight lamps, for ever.

SWITCH	EQU	0E8H		; port 4, through terminators
LAMPS	EQU	0E9H		; port 5, through inverting drivers
GROUP2	EQU	0EBH

	ORG	0
	MVI	A,99H		; mode 0: port 5 out, ports 4 and 6 in
	OUT	GROUP2
COPY:	IN	SWITCH
	CMA			; a closed switch reads as 0
	OUT	LAMPS
	JMP	COPY
