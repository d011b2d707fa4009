; Prints a line through the monitor, then goes back to its prompt.

CO	EQU	03FAH		; the monitor's console out: the byte in C

	ORG	3D00H		; in RAM, above the monitor's 3C00H-3C3FH
START:	LXI	SP,4000H
	LXI	H,TEXT
NEXT:	MOV	A,M
	ORA	A
	JZ	DONE
	MOV	C,A
	CALL	CO
	INX	H
	JMP	NEXT
DONE:	RST	1		; a breakpoint

TEXT:	DB	13,10,'HELLO FROM 1976',13,10,0
	END	START
