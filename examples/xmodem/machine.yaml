# XMODEM: moves a file to and from 32 KB of RAM cards, with counted time-outs.
program: xmodem.asm
serial: { interface: rs232, baud: 9600 }
cards:
  - { type: SBC-016, base: 4000H }
  - { type: SBC-016, base: 8000H }
