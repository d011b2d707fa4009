# Stopwatch: a 200 Hz pulse interrupts, to scan four digits and count hundredths. It runs until you stop it.
program: stopwatch.asm
sockets: { A7: "7437", A8: "7437", A9: SBC-902, A10: "7437" }
devices:
  - { type: pulse, pin: J1-49, every: 5ms, width: 20us }
  - { type: digits, segments: port4, select: port6.0-3 }
  - { type: button, name: hold, pin: port6.4 }
