; The second board: answers each character with its capital.

	ORG	0
	LXI	SP,4000H
	CALL	OPEN
NEXT:	CALL	TAKE
	CPI	'a'
	JC	REPLY
	CPI	'z'+1
	JNC	REPLY
	SUI	'a'-'A'
REPLY:	CALL	GIVE
	JMP	NEXT

	INCLUDE	link.inc
