name: serial interrupts
machine: machine.yaml
strict: true
secondRun: false
steps:
  - wait: 10ms
  # One key must come back, after the 5 ms of WORK.
  - send: "A"
  - { expect: A, after: 5ms, within: 50ms }
  # A burst at the full rate of the line must come back whole, with 5 ms of WORK for each letter.
  - send: &burst "The quick brown fox jumps over the lazy dog, and no letter is lost on the way."
  - { expect: *burst, after: 380ms, within: 1s }
