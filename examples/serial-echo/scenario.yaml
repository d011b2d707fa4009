name: typed text comes back, through the ring
machine: machine.yaml
strict: true
secondRun: false
steps:
  - expect: "Type something.\n"
  - type: "Hello\r"
  - { expect: "Hello\n", within: 20ms }
  - check: { RING: ["'H'", "'e'"], HEAD: 6 }
  - send: &burst "A burst at the full rate of the line, with no gap between its characters, loses nothing."
  - { expect: *burst, within: 100ms }
