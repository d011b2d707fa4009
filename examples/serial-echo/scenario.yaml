name: typed text comes back, through the ring
machine: machine.yaml
strict: true
steps:
  - expect: "Type something.\n"
  - type: "Hello\r"
  - { expect: "Hello\n", within: 20ms }
  - check: { RING: ["'H'", "'e'"], HEAD: 6 }
