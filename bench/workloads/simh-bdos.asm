; BDOS functions 2 and 9 for SIMH's altairz80, whose console is at port 11H.

	ORG	0
	HLT
	ORG	5
	JMP	BDOS

	ORG	0FE06H
BDOS:	DCR	C
	DCR	C
	MOV	A,E
	JZ	ONE
	XCHG
MORE:	MOV	A,M
	CPI	'$'
	RZ
	CALL	ONE
	INX	H
	JMP	MORE
ONE:	OUT	11H
	RET
