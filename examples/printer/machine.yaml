# Printer: port 1 in mode 1 feeds a printer, one interrupt for each character (table 4-7).
program: printer.asm
interrupts: [port1]
sockets: { A3: "7408", A4: SBC-902 }
devices:
  - { type: printer, data: port1, strobe: port3.7, ack: port3.6, charactersPerSecond: 30 }
