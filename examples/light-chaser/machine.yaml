# Light chaser: a light sweeps eight lamps on port 1, and a button sends it round again.
program: chaser.asm
sockets: { A7: SBC-902, A8: SBC-902 }
devices:
  - { type: lamps, pins: port1 }
  - { type: button, pin: port4.0 }
