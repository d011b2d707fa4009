; The SBC 80/10's ports, for every module.

LAMPS	EQU	0E8H		; port 4
SWITCH	EQU	0E9H		; port 5
GROUP2	EQU	0EBH		; the control port of their 8255

SDATA	EQU	0ECH		; the 8251's data
SCTL	EQU	0EDH		; its mode and commands, and its status
TXRDY	EQU	01H		; status: it can take a character
RXRDY	EQU	02H		; status: it has received one

CR	EQU	0DH
LF	EQU	0AH
