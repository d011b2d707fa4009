# Two boards in synchronous mode: one sends a block at 4800 baud, and the other hunts for it and prints it.
program: receiver.asm
serial: &modem { role: terminal, txClock: 4800, rxClock: 4800 } # the clocks come from the line (table 4-2b)
sockets: { A3: "7408", A4: SBC-902 }
devices:
  - { type: printer, data: port1, strobe: port3.7, ack: port3.6 }
peer:
  program: sender.asm
  serial: *modem
  cable: { serial: true }
