version: 1
name: every kind of step
machine: machine.yaml
symbols: digits.sym
strict: false
steps:
  - { expect: "0", mark: first }
  - { expect: "9", since: first, after: 20ms, within: 30ms }
  - reach: DONE
  - check: { COUNT: 3AH, TALLY: [3AH], H: 41H, CY: 1 }
  - set: { sense: 3, port6.6: 0 }
  - await: { port2.0-3: 0CH }
  - expect: DISK
  - type: a
  - press: b
  - wait: 1ms
  - reset: true
  - expect: "0123"
