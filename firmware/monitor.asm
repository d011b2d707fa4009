; The sbc80 monitor, for an SBC 80/10 with a Teletype.
;
; It has the commands, entry points and RAM layout that programs written for
; the board expect. The first 1 KB stands alone in socket A23. The second, in
; A24, adds the paper tape commands R and W.

USART	EQU	0ECH		; 8251 data
USTAT	EQU	0EDH		; 8251 status, mode and command
TXRDY	EQU	01H
RXRDY	EQU	02H
TXE	EQU	04H
MODE	EQU	0CFH		; 8 bits, no parity, 2 stop bits, clock / 64
RUN	EQU	25H		; RTS, receiver and transmitter on
DTR	EQU	02H		; drives the tape reader's relay

LF	EQU	0AH
CR	EQU	0DH
ESC	EQU	1BH
JUMP	EQU	0C3H

; The monitor keeps to 3C00H-3C3FH. The user's registers lie just above its
; stack, in the order that four PUSHes leave them.

USTACK	EQU	3C02H		; room for one call, until a program sets SP
STACK	EQU	3C2EH
SAVEE	EQU	STACK
SAVED	EQU	STACK+1
SAVEC	EQU	STACK+2
SAVEB	EQU	STACK+3
SAVEF	EQU	STACK+4
SAVEA	EQU	STACK+5
SAVEL	EQU	STACK+6
SAVEH	EQU	STACK+7
SAVEPC	EQU	STACK+8
SAVESP	EQU	STACK+10
USRINT	EQU	3C3DH		; the user puts a jump here for RST 7

;------------------------------------------------------------ Restart vectors

	ORG	0000H
COLD:	MVI	A,MODE		; only a reset makes the 8251 expect a mode
	OUT	USTAT
	JMP	SIGNON

; RST 1 is the breakpoint. Nothing may change a flag until the flags are safe.

	ORG	0008H
BREAK:	SHLD	SAVEL
	POP	H		; the address after the RST
	SHLD	SAVEPC
	PUSH	PSW		; into the two bytes that the RST used
	POP	H
	SHLD	SAVEF
	LXI	H,0
	DAD	SP
	SHLD	SAVESP
	LXI	SP,SAVEF
	PUSH	B
	PUSH	D		; SP is now at the top of our own stack
	MVI	C,'#'
	CALL	PUTC
	LHLD	SAVEPC
	CALL	PUTHL
	JMP	DONE

	ORG	0038H
	JMP	USRINT

;--------------------------------------------------------------- Command loop

SIGNON:	MVI	A,RUN
	OUT	USTAT
	LXI	SP,STACK
	LXI	H,USTACK
	SHLD	SAVESP
	LXI	H,BANNER
SIGN1:	MOV	C,M
	CALL	PUTC
	INX	H
	MOV	A,M
	ORA	A
	JNZ	SIGN1
	JMP	DONE

; Commands end by jumping to one of these three, from any depth of stack.

ERROR:	MVI	C,'#'
	CALL	PUTC
DONE:	CALL	CRLF
PROMPT:	LXI	SP,STACK
	MVI	C,'.'
	CALL	PUTC
	CALL	KEY
	LXI	H,COMMANDS
	CALL	LOOKUP
	MOV	A,M
	INX	H
	MOV	H,M
	MOV	L,A
	PCHL

; Finds the letter in C in the table at HL, whose entries are a letter and two
; bytes. Returns HL at the two bytes. A zero ends the table.

LOOKUP:	MOV	A,M
	ORA	A
	JZ	ERROR
	INX	H
	CMP	C
	RZ
	INX	H
	INX	H
	JMP	LOOKUP

COMMAND	MACRO	LETTER,ROUTINE
	DB	LETTER
	DW	ROUTINE
	ENDM

COMMANDS:
	COMMAND	'D',DISPLAY
	COMMAND	'G',GO
	COMMAND	'I',INSERT
	COMMAND	'M',MOVE
	COMMAND	'R',TOREAD
	COMMAND	'S',SUBST
	COMMAND	'W',TOWRITE
	COMMAND	'X',EXAMINE
	DB	0

BANNER:	DB	CR,LF,'80/10 MONITOR',0

; R and W are in the second ROM. An empty socket reads FFH.

TOREAD:	CALL	HASTAPE
	JMP	READ
TOWRITE:
	CALL	HASTAPE
	JMP	WRITE
HASTAPE:
	LDA	RI
	CPI	JUMP
	RZ
	JMP	ERROR

;------------------------------------------------------------------- Commands

; Dfrom,to  displays memory. ESC stops it.

DISPLAY:
	CALL	RANGE
DISP1:	CALL	CRLF
	CALL	PUTHL
DISP2:	CALL	BLANK
	MOV	A,M
	CALL	PUTA
	IN	USTAT
	ANI	RXRDY
	CNZ	GETC		; leaves 0 in A if there is no key
	ANI	7FH
	CPI	ESC
	JZ	DONE
	CALL	NEXT
	JC	DONE
	MOV	A,L
	ANI	0FH
	JNZ	DISP2
	JMP	DISP1

; G[address]  restores the registers and runs, with interrupts enabled.

GO:	CALL	NUMBER
	JNZ	ERROR
	JNC	GO1
	SHLD	SAVEPC
GO1:	LXI	SP,STACK
	POP	D
	POP	B
	POP	PSW
	LHLD	SAVESP
	SPHL
	LHLD	SAVEPC
	PUSH	H
	LHLD	SAVEL
	EI
	RET

; Iaddress  stores hex digits until ESC. The first digit of a byte is stored at
; once, so that an odd digit is left padded with 0.

INSERT:	CALL	LAST
INS1:	CALL	INSDIG
	CALL	SWAP
	MOV	M,A
	MOV	B,A
	CALL	INSDIG
	ORA	B
	MOV	M,A
	INX	H
	JMP	INS1

INSDIG:	CALL	KEY
	CPI	ESC
	JZ	DONE
	CALL	ISEND
	JZ	INSDIG
	JMP	DIGIT

; Mfrom,to,destination  copies upward, a byte at a time.

MOVE:	CALL	MIDDLE
	PUSH	H
	CALL	MIDDLE
	PUSH	H
	CALL	LAST
	MOV	B,H
	MOV	C,L
	POP	D
	POP	H
MOVE1:	MOV	A,M
	STAX	B
	INX	B
	MOV	A,B
	ORA	C
	JZ	PROMPT		; the destination has passed FFFFH
	CALL	NEXT
	JNC	MOVE1
	JMP	PROMPT

; Saddress  shows bytes one after another, and takes new values for them.

SUBST:	CALL	NUMBER
	XCHG
SUBST1:	JZ	PROMPT
	LDAX	D
	CALL	PUTA
	CALL	ASK
	JNC	SUBST2
	MOV	A,L
	STAX	D
SUBST2:	INX	D		; leaves the flags from ASK alone
	JMP	SUBST1

; X  shows all the registers. Xr shows and changes them, from r on.

EXAMINE:
	CALL	KEY
	LXI	H,REGISTERS
	CPI	CR
	JZ	SHOWALL
	CALL	LOOKUP
	CALL	BLANK
EXAM1:	CALL	SHOWREG
	PUSH	H
	CALL	ASK
	PUSH	PSW
	JNC	EXAM2
	MOV	A,L
	STAX	D
	DCR	B
	JZ	EXAM2
	INX	D
	MOV	A,H
	STAX	D
EXAM2:	POP	PSW
	POP	H
	JZ	PROMPT
	MOV	A,M
	INX	H
	ORA	A
	JNZ	EXAM1
	JMP	DONE

SHOWALL:
	MOV	A,M
	ORA	A
	JZ	DONE
	MOV	C,A
	CALL	PUTC
	MVI	C,'='
	CALL	PUTC
	INX	H
	CALL	SHOWREG
	CALL	BLANK
	JMP	SHOWALL

; Prints the register whose two table bytes are at HL. Returns its address in
; DE, its size in B, and HL at the next entry.

SHOWREG:
	MOV	E,M
	MVI	D,HIGH STACK
	INX	H
	MOV	B,M
	INX	H
	MOV	A,B
	DCR	A
	INX	D
	LDAX	D
	CNZ	PUTA		; the high byte of a pair
	DCX	D
	LDAX	D
	JMP	PUTA

REGISTERS:
	DB	'A',LOW SAVEA,1
	DB	'B',LOW SAVEB,1
	DB	'C',LOW SAVEC,1
	DB	'D',LOW SAVED,1
	DB	'E',LOW SAVEE,1
	DB	'F',LOW SAVEF,1
	DB	'H',LOW SAVEH,1
	DB	'L',LOW SAVEL,1
	DB	'M',LOW SAVEL,2
	DB	'P',LOW SAVEPC,2
	DB	'S',LOW SAVESP,2
	DB	0

;------------------------------------------------------------ Reading numbers

; Reads "from,to" and CR into HL and DE.

RANGE:	CALL	MIDDLE
	XCHG
	CALL	LAST
	XCHG
	RET

; Steps HL through a range that ends at DE. Sets carry if HL was at the end,
; or beyond it.

NEXT:	MOV	A,L
	SUB	E
	MOV	A,H
	SBB	D
	INX	H
	CMC
	RET

; Reads a number that must be there, and that CR must not end.

MIDDLE:	CALL	NUMBER
	JZ	ERROR
	RC
	JMP	ERROR

; Reads a number that must be there, and that CR must end.

LAST:	CALL	NUMBER
	JNZ	ERROR
	RC
	JMP	ERROR

; Prints "-" and reads a number.

ASK:	MVI	C,'-'
	CALL	PUTC

; Reads hex digits into HL, of which the last four count. Sets carry if there
; were any, and zero if CR ended them. Keeps B and DE.

NUMBER:	LXI	H,0
	CALL	KEY
	CALL	ISEND
	JNZ	NUM1
	SUI	CR		; no delimiter is below CR, so carry is clear
	RET
NUM1:	CALL	DIGIT
	DAD	H
	DAD	H
	DAD	H
	DAD	H
	ORA	L
	MOV	L,A
	CALL	KEY
	CALL	ISEND
	JNZ	NUM1
	CPI	CR
	STC
	RET

; Sets zero if A is a delimiter.

ISEND:	CPI	CR
	RZ
	CPI	' '
	RZ
	CPI	','
	RET

; Turns the hex digit in A into its value. Anything else is an error.

DIGIT:	SUI	'0'
	CPI	10
	RC
	SUI	'A'-'0'
	CPI	6
	JNC	ERROR
	ADI	10
	RET

SWAP:	RRC
	RRC
	RRC
	RRC
	RET

;-------------------------------------------------------------------- Console

; Reads a key into A and C without its parity bit, and echoes it.

KEY:	CALL	GETC
	ANI	7FH
	MOV	C,A
	PUSH	B
	CPI	ESC
	JNZ	KEY1
	MVI	C,'$'
KEY1:	CALL	PUTC
	CPI	CR
	MVI	C,LF
	CZ	PUTC
	POP	B
	MOV	A,C
	RET

; These print HL, or A, in hex. They change A, C and the flags.

PUTHL:	MOV	A,H
	CALL	PUTA
	MOV	A,L
PUTA:	PUSH	PSW
	CALL	SWAP
	CALL	PUTDIG
	POP	PSW
PUTDIG:	ANI	0FH
	CPI	10
	JC	PUTD1
	ADI	'A'-'0'-10
PUTD1:	ADI	'0'
	MOV	C,A
	JMP	PUTC

BLANK:	MVI	C,' '
	JMP	PUTC

CRLF:	MVI	C,CR
	CALL	PUTC
	MVI	C,LF

; Sends the byte in C, and leaves it in A. It uses no stack, since a program
; that has not set SP has room for one return address only.

PUTC:	IN	USTAT
	ANI	TXRDY
	JZ	PUTC
	MOV	A,C
	OUT	USART
	RET

; Waits for a byte, and returns all 8 bits in A.

GETC:	IN	USTAT
	ANI	RXRDY
	JZ	GETC
	IN	USART
	RET

;--------------------------------------------------------------- Branch table
; Each entry changes only A and the flags.

	ORG	03FAH
CO:	JMP	PUTC		; console out, from C
CI:	JMP	GETC		; console in, to A
RI:	JMP	READER		; reader in, to A; carry and A = 0 if no byte came
PO:	JMP	PUTC		; punch out, from C

;----------------------------------------------------------------- Paper tape

; A pulse on the reader's relay feeds one frame. The counts are for 2.048 MHz.

PULSE	EQU	40*(2048/16)*2/3	; 40 ms, in rounds of 24 states
WAIT	EQU	250*(2048/8)/51*8	; 250 ms, in rounds of 51 states

READER:	PUSH	B
READR1:	IN	USTAT		; let the last character out first
	ANI	TXE
	JZ	READR1
	MVI	A,RUN OR DTR
	OUT	USTAT
	LXI	B,PULSE
READR2:	DCX	B
	MOV	A,B
	ORA	C
	JNZ	READR2
	MVI	A,RUN
	OUT	USTAT
	LXI	B,WAIT
READR3:	IN	USTAT
	ANI	RXRDY		; also clears carry
	JNZ	READR4
	DCX	B
	MOV	A,B
	ORA	C
	JNZ	READR3
	POP	B
	STC
	RET
READR4:	IN	USART
	POP	B
	RET

; R  reads Intel HEX up to a record of length 0. D sums each record.

READ:	CALL	KEY
	CPI	CR
	JNZ	ERROR
READ1:	CALL	FRAME
	CPI	':'
	JNZ	READ1
	MVI	D,0
	CALL	GETBYTE
	ORA	A
	JZ	PROMPT
	MOV	B,A
	CALL	GETBYTE
	MOV	H,A
	CALL	GETBYTE
	MOV	L,A
	CALL	GETBYTE		; the record type, which is ignored
READ2:	CALL	GETBYTE
	MOV	M,A
	INX	H
	DCR	B
	JNZ	READ2
	CALL	GETBYTE
	JZ	READ1
	JMP	ERROR

; Reads two digits into A, and adds them to D. Sets zero if D is then 0.

GETBYTE:
	CALL	GETDIG
	ADD	A
	ADD	A
	ADD	A
	ADD	A
	MOV	E,A
	CALL	GETDIG
	ORA	E
	MOV	E,A
	ADD	D
	MOV	D,A
	MOV	A,E
	RET

; A frame that is no digit is left for the checksum to catch.

GETDIG:	CALL	FRAME
	SUI	'0'
	CPI	10
	RM
	SUI	'A'-'0'-10
	RET

FRAME:	CALL	READER
	JC	ERROR
	ANI	7FH
	RET

; Wfrom,to  punches Intel HEX between two leaders. B counts a record's bytes.

WRITE:	CALL	RANGE
	CALL	LEADER
WRITE1:	PUSH	H
	MVI	B,0
WRITE2:	INR	B
	CALL	NEXT
	JC	WRITE3
	MOV	A,B
	CPI	16
	JNZ	WRITE2
WRITE3:	POP	H
	PUSH	PSW		; carry marks the last record
	PUSH	D
	XRA	A
	CALL	RECORD
	CALL	CRLF
	POP	D
	POP	PSW
	JNC	WRITE1
	LXI	H,0		; RECORD left B at 0
	MVI	A,1
	CALL	RECORD
	CALL	LEADER
	JMP	DONE

; Punches a record of type A, with B bytes from HL. Moves HL past them.

RECORD:	MOV	E,A
	MVI	D,0
	MVI	C,':'
	CALL	PUTC
	MOV	A,B
	CALL	PUTBYTE
	MOV	A,H
	CALL	PUTBYTE
	MOV	A,L
	CALL	PUTBYTE
	MOV	A,E
	INR	B
RECRD1:	CALL	PUTBYTE
	DCR	B
	MOV	A,D
	JZ	PUTA
	MOV	A,M
	INX	H
	JMP	RECRD1

; Punches A, and takes it from the checksum in D.

PUTBYTE:
	MOV	C,A
	MOV	A,D
	SUB	C
	MOV	D,A
	MOV	A,C
	JMP	PUTA

LEADER:	LXI	B,60 SHL 8	; B counts, and C is NUL
LEAD1:	CALL	PUTC
	DCR	B
	JNZ	LEAD1
	RET

	END
