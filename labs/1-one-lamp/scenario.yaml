name: one lamp
machine: machine.yaml
strict: true
secondRun: false
steps:
  - wait: 10ms
  # Lamp 0, on the right, must be the only one lit. A * is a lit lamp.
  - check: { lamps: ".......*" }
