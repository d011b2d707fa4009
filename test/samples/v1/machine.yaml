version: 1
board: 80/10A
rom: { part: "2716", image: digits.asm }
serial:
  interface: rs232
  role: data-set
  baud: 4800
  factor: 64
  terminal: { type: crt, baud: 4800, dataBits: 8, parity: none, stopBits: 2, rts: true, dtr: true }
port1: output
interrupts: [port2]
jumpers: { add: [52-53], remove: [54-55] }
sockets: { A3: "7408", A4: SBC-902, A5: SBC-902, A6: SBC-901, A7: "7437", A8: "7437", A9: SBC-902, A10: "7437", A11: empty }
devices:
  - { type: lamps, pins: port4, activeLow: true }
  - { type: switches, name: sense, pins: port2.0-3, closed: 5 }
  - { type: button, pin: port6.4 }
  - { type: digits, segments: port4, select: port6.0-3 }
  - { type: keyboard, data: port5, strobe: port6.5, keys: AB }
  - { type: printer, data: port1, strobe: port3.7, ack: port3.6, charactersPerSecond: 30 }
  - { type: pulse, pin: J1-49, every: 5ms, width: 20us }
  - { type: loopback, from: port2.4, to: port2.5, invert: true }
cards:
  - { type: SBC-016, base: 4000H, size: 1000H, accessNs: 600, aackNs: 200 }
  - { type: SBC-416, base: C000H }
  - { type: SBC-508, name: io, base: 10H, inputs: [1, 2, 3, 4] }
  - type: SBC-201
    base: 78H
    interrupt: false
    drives: [{ file: disk.imd, writeProtect: true, faults: [{ track: 2, sector: 5, result: 0AH }] }, empty]
externalBusClocks: false
onboardMemory: on
failsafe: true
powerOn: zero
seed: 7
warnings: { ignore: [endless-halt, conflict] }
peer:
  powerOn: zero
  cable: { wires: [{ from: port6.7, to: port6.7, invert: true, reverse: true }] }
