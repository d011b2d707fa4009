; Port 1 in mode 2, as both boards use it. They take turns on the one bus.

LINK	EQU	0E4H
STATUS	EQU	0E6H		; port 3
GROUP1	EQU	0E7H
IBF	EQU	20H

; Until an 8255 has its mode word, its IBF floats and so holds the other
; board's ACK/ low. Both boards come out of reset together and start here.

OPEN:	MVI	A,0C2H		; port 1 bidirectional; port 2 input
	OUT	GROUP1
	RET

GIVE:	OUT	LINK
	RET

TAKE:	IN	STATUS
	ANI	IBF
	JZ	TAKE
	IN	LINK		; drops IBF, which takes the sender off the bus
	RET
