name: the stopwatch keeps time, and holds
machine: machine.yaml
strict: true
secondRun: false
steps:
  - { await: { digits: "01.50" }, after: 1490ms, within: 1520ms }
  - set: { hold: 1 }
  - wait: 2s
  - check: { DIGITS+1: [5, 1, 0] }
