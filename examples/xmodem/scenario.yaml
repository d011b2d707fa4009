name: a block goes in, and comes back
machine: machine.yaml
strict: true
secondRun: false
steps:
  - expect: "S sends.\n"
  - send: R
  - expect: [15H]
  - send: [1, 1, 0FEH]
  - send: &text "A BLOCK OF XMODEM HAS 128 BYTES."
  - send: *text
  - send: *text
  - send: *text
  - send: [0DCH]
  - { expect: [6], within: 140ms }
  - send: [4]
  - expect: [6]
  - send: ["'S'", 15H]
  - expect: [1, 1, 0FEH]
  - expect: *text
  - expect: ["'.'", 0DCH]
  - send: [6]
  - expect: [4]
