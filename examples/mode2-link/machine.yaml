# Two boards in mode 2: what you type crosses port 1 to the second board, and comes back in capitals (table 4-8).
program: asker.asm
serial: { interface: rs232, baud: 9600 }
port1: bidirectional
sockets: &handshake { A3: "7408", A4: SBC-902 }
peer:
  program: answerer.asm
  port1: bidirectional
  sockets: *handshake
  cable:
    wires:
      - { from: port1, to: port1 }
      # Each board's OBF/ is the other's STB/, and its IBF, inverted, is the other's ACK/.
      - { from: port3.7, to: port3.4 }
      - { from: port3.7, to: port3.4, reverse: true }
      - { from: port3.5, to: port3.6, invert: true }
      - { from: port3.5, to: port3.6, invert: true, reverse: true }
