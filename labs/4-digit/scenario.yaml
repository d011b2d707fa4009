name: a digit
machine: machine.yaml
strict: true
secondRun: false
steps:
  # With 0 on the switches, the digit must be 0.
  - set: { switches: 0 }
  - { await: { digit: "0" }, within: 10ms }
  # With 1 on the switches, the digit must be 1.
  - set: { switches: 1 }
  - { await: { digit: "1" }, within: 10ms }
  # With 2 on the switches, the digit must be 2.
  - set: { switches: 2 }
  - { await: { digit: "2" }, within: 10ms }
  # With 3 on the switches, the digit must be 3.
  - set: { switches: 3 }
  - { await: { digit: "3" }, within: 10ms }
  # With 4 on the switches, the digit must be 4.
  - set: { switches: 4 }
  - { await: { digit: "4" }, within: 10ms }
  # With 5 on the switches, the digit must be 5.
  - set: { switches: 5 }
  - { await: { digit: "5" }, within: 10ms }
  # With 6 on the switches, the digit must be 6.
  - set: { switches: 6 }
  - { await: { digit: "6" }, within: 10ms }
  # With 7 on the switches, the digit must be 7.
  - set: { switches: 7 }
  - { await: { digit: "7" }, within: 10ms }
