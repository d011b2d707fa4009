# Switches and lamps: each switch on port 4 lights its lamp on port 5.
program: switches.asm
sockets: { A7: SBC-902, A8: SBC-902, A11: "7437", A21: "7437" }
devices:
  - { type: switches, pins: port4, closed: 05H }
  - { type: lamps, pins: port5 }
