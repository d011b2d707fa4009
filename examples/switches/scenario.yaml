name: each switch lights its lamp
machine: machine.yaml
strict: true
secondRun: false
steps:
  - await: { lamps: ".....*.*" }
  - set: { switches: 0F0H }
  - { await: { lamps: "****....", port5: 0FH }, within: 50us }
