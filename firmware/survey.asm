; The survey's interpreter. `sbc80 remote compare` loads it with a script made
; of the probes in src/tools/remote/, and reads the results back from RAM.
;
; A step is the low byte of its routine's address, and then its operands.
; BC points into the script, and HL is free.

USART	EQU	0ECH
USTAT	EQU	0EDH
RXRDY	EQU	02H
RESULTS	EQU	3F80H		; the stack lies just below

; An interrupt that is already waiting when G enables them also starts it.

	ORG	3C3DH
VECTOR:	JMP	START

START:	DI
	LXI	SP,RESULTS
	LXI	H,TAKEN
	SHLD	VECTOR+1
	LXI	H,RESULTS
	SHLD	RESULT
	LXI	B,SCRIPT
NEXT:	LXI	H,NEXT
	PUSH	H
	CALL	OPERAND
	MOV	L,A
	PCHL

OPERAND:
	LDAX	B
	INX	B
	RET

; The script's steps, which `npm run generate` hands to the host. Each must
; begin below 3D00H.

; port, byte

DO_OUT:	CALL	OPERAND
	STA	OUT1+1
	CALL	OPERAND
OUT1:	OUT	0
	RET

; port: notes the byte that it gives

DO_IN:	CALL	OPERAND
	STA	IN1+1
IN1:	IN	0
NOTE:	LHLD	RESULT
	MOV	M,A
	INX	H
	SHLD	RESULT
	RET

; address: notes the byte there

DO_READ:
	CALL	ADDRESS
	MOV	A,M
	JMP	NOTE

; address: writes back the byte there

DO_REWRITE:
	CALL	ADDRESS
	MOV	A,M
	MOV	M,A
	RET

ADDRESS:
	CALL	OPERAND
	MOV	L,A
	CALL	OPERAND
	MOV	H,A
	RET

; mask: waits for one of these bits of the 8251's status, for 65,536 rounds of
; 43 states at most. DO_TIME notes the rounds, or 0 if the bit never came.

DO_WAIT:
	CALL	OPERAND
	MOV	L,A
POLL:	LXI	D,0
WAIT1:	INX	D
	IN	USTAT
	ANA	L
	RNZ
	MOV	A,D
	ORA	E
	JNZ	WAIT1
	RET

DO_TIME:
	CALL	DO_WAIT
	MOV	A,E
	CALL	NOTE
	MOV	A,D
	JMP	NOTE

; character: waits for it, and notes how many others came first

DO_UNTIL:
	CALL	OPERAND
	MOV	L,A
	MVI	H,-1
UNTIL1:	INR	H
UNTIL2:	IN	USTAT
	ANI	RXRDY
	JZ	UNTIL2
	IN	USART
	ANI	7FH
	CMP	L
	JNZ	UNTIL1
	MOV	A,H
	JMP	NOTE

; Waits for a character, and notes how many come before the line is quiet.

DO_COUNT:
	LXI	H,RXRDY		; H counts, and L is the mask
COUNT1:	CALL	POLL
	MOV	A,H
	JZ	NOTE
	IN	USART
	INR	H
	JNZ	COUNT1
	MVI	A,0FFH
	JMP	NOTE

; Notes 1 if INT is high, or else 0.

DO_INT:	XRA	A
	EI
	NOP
	DI
	JMP	NOTE
TAKEN:	POP	H
	INR	A
	JMP	NOTE

DO_END:	LXI	H,START
	SHLD	VECTOR+1
	RST	1

; Runs the twelve undocumented opcodes. Notes 3 if each acts as on the die.

DO_OPCODES:
	XRA	A
	DB	08H,10H,18H,20H,28H,30H,38H ; NOP
	DB	0DDH		; CALL
	DW	BUMP
	DB	0EDH		; CALL
	DW	BUMP
	DB	0FDH		; CALL
	DW	BUMP
	DB	0CBH		; JMP
	DW	NOTE
BUMP:	INR	A
	DB	0D9H		; RET

RESULT:	DW	0
SCRIPT:
	END	START
