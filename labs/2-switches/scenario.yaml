name: switches
machine: machine.yaml
strict: true
secondRun: false
steps:
  # With every switch open, no lamp must be lit.
  - wait: 10ms
  - check: { lamps: "........" }
  # With switches 0 and 2 closed, lamps 0 and 2 must light.
  - set: { switches: 05H }
  - { await: { lamps: ".....*.*" }, within: 10ms }
  # The lamps must go on following the switches.
  - set: { switches: 0F0H }
  - { await: { lamps: "****...." }, within: 10ms }
