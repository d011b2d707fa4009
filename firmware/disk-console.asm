; Boot and console firmware for the disk system, in a PROM card at F800H.
;
; Software for Intel's Intellec MDS calls its monitor through the jump table
; below. Here every character device is the 8251, and there are no commands.

USART	EQU	0ECH
USTAT	EQU	0EDH
TXRDY	EQU	01H
RXRDY	EQU	02H
TXE	EQU	04H
MODE	EQU	0CFH		; 8 bits, no parity, 2 stop bits, clock / 64
RUN	EQU	25H		; RTS, receiver and transmitter on
DTR	EQU	02H		; drives a Teletype's reader relay

DSTAT	EQU	78H		; the diskette controller's status
RTYPE	EQU	79H		; read: result type
IOPBLO	EQU	79H		; write: parameter block, low
IOPBHI	EQU	7AH		; write: parameter block, high; starts it
RBYTE	EQU	7BH		; read: result
DRESET	EQU	7FH
READY0	EQU	01H
DONE	EQU	04H

; Page 0, as MDS software expects to find it.

TRAP	EQU	0		; a jump back to the monitor
IOBYTE	EQU	3		; which device is the console, reader, punch, list
MEMTOP	EQU	4
INITIO	EQU	6		; the I/O byte as it was at start-up
CRT	EQU	01H

LOADER	EQU	3000H		; where track 0 goes
STACK	EQU	0F800H
USERTOP	EQU	0F6C0H		; the highest address that a program may use

CR	EQU	0DH
LF	EQU	0AH

	ORG	0F800H
	JMP	START
	JMP	CI		; F803H console in, to A
	JMP	RI		; F806H reader in, to A; carry at the end
	JMP	CO		; F809H console out, from C
	JMP	CO		; F80CH punch out
	JMP	CO		; F80FH list out
	JMP	CSTS		; F812H FFH in A if a key is waiting, else 0
	JMP	IOCHK		; F815H the I/O byte, to A
	JMP	IOSET		; F818H the I/O byte, from C
	JMP	MEMCK		; F81BH the top of memory, in B and A
	JMP	NOTHING		; F81EH define a user's device
	JMP	NOTHING		; F821H reserved

; Reset comes here through the board's own ROM. The first fetch from this page
; has switched that off, so RAM is now at 0. Programs come here too.

START:	DI
	LXI	SP,STACK
	CALL	DRAIN
	XRA	A		; three zeros and a reset work from any state
	OUT	USTAT
	OUT	USTAT
	OUT	USTAT
	MVI	A,40H
	OUT	USTAT
	MVI	A,MODE
	OUT	USTAT
	MVI	A,RUN
	OUT	USTAT

	MVI	A,JMP
	STA	TRAP
	LXI	H,STOPPED
	SHLD	TRAP+1
	LXI	H,STACK-1
	SHLD	MEMTOP
	MVI	A,CRT
	STA	IOBYTE
	STA	INITIO

	OUT	DRESET
	IN	DSTAT
	ANI	READY0
	LXI	H,NODISK
	CZ	PRINT
SPIN:	IN	DSTAT
	ANI	READY0
	JZ	SPIN
	OUT	DRESET		; forgets the drive's coming ready

	MVI	A,LOW TRACK0
	OUT	IOPBLO
	MVI	A,HIGH TRACK0
	OUT	IOPBHI
BUSY:	IN	DSTAT
	ANI	DONE
	JZ	BUSY
	IN	RTYPE
	IN	RBYTE
	ORA	A
	JNZ	FAILED

	LXI	H,LOADER	; a sector of one byte over and over is no loader
	MOV	A,M
BLANK:	CMP	M
	JNZ	LOADER
	INR	L
	JP	BLANK
	LXI	H,NOSYS
	JMP	ASK

FAILED:	LXI	H,NOREAD
	JMP	ASK

STOPPED:
	LXI	H,HALTED
ASK:	DI
	LXI	SP,STACK
	CALL	PRINT
	LXI	H,AGAIN
	CALL	PRINT
	CALL	CI
	JMP	START

TRACK0:	DB	80H,04H		; read, from drive 0
	DB	26,0,1		; 26 sectors, track 0, from sector 1
	DW	LOADER
	DB	0,0,0

NODISK:	DB	CR,LF,'NO DISKETTE IN DRIVE 0',CR,LF,0
NOREAD:	DB	CR,LF,'CANNOT READ THE DISKETTE',0
NOSYS:	DB	CR,LF,'NO SYSTEM ON THE DISKETTE',0
HALTED:	DB	CR,LF,'THE PROGRAM HAS STOPPED',0
AGAIN:	DB	'; PRESS A KEY TO BOOT',CR,LF,0

PRINT:	MOV	A,M
	ORA	A
	RZ
	MOV	C,A
	CALL	CO
	INX	H
	JMP	PRINT

; Lets the last character out. TxE is high after a reset too.

DRAIN:	IN	USTAT
	ANI	TXE
	JZ	DRAIN
NOTHING:
	RET

;--------------------------------------------------------------- Entry points
; Each changes only A and the flags, but for MEMCK.

CI:	CALL	CSTS
	JZ	CI
	IN	USART
	RET

CSTS:	IN	USTAT
	ANI	RXRDY
	RZ
	ORI	0FFH
	RET

CO:	IN	USTAT
	ANI	TXRDY
	JZ	CO
	MOV	A,C
	OUT	USART
	RET

; Runs the reader for about 40 ms, then waits about 250 ms more for the frame.

RI:	PUSH	B
	CALL	DRAIN
	MVI	A,RUN OR DTR
	LXI	B,1000
	CALL	LISTEN
	MVI	A,RUN
	LXI	B,6000
	CALL	LISTEN
	POP	B
	CALL	CSTS
	JNZ	CI
	STC
	RET

; Gives the 8251 the command in A, and waits BC rounds or until a byte comes.

LISTEN:	OUT	USTAT
LISTN1:	CALL	CSTS
	RNZ
	DCX	B
	MOV	A,B
	ORA	C
	JNZ	LISTN1
	RET

IOCHK:	LDA	IOBYTE
	RET

IOSET:	MOV	A,C
	STA	IOBYTE
	RET

MEMCK:	MVI	B,HIGH USERTOP
	MVI	A,LOW USERTOP
	RET

	ORG	0FF0FH		; CP/M comes here when it cannot boot
	JMP	FAILED

	ORG	0FFFFH		; ISIS-II reads 0 as an MDS 800, and 1 as a Series II
	DB	0
