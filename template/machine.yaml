# The board, and what is plugged into it. "sbc80 check machine.yaml" lists the jumpers and the parts to fit.
version: 1
program: [main.asm, serial.asm]
rom: { part: "2708" }
serial: { interface: rs232, baud: 9600 }
sockets: { A7: "7437", A8: "7437", A11: SBC-902, A21: SBC-902 }
devices:
  - { type: lamps, pins: port4 }
  - { type: switches, pins: port5 }
