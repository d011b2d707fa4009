name: count presses
machine: machine.yaml
strict: true
secondRun: false
steps:
  - wait: 10ms
  # One press must count 1.
  - set: { button: press }
  - wait: 100ms
  - check: { lamps: ".......*", 3D00H: 1 }
  # A long press must count only once.
  - set: { button: 1 }
  - wait: 700ms
  - set: { button: 0 }
  - wait: 100ms
  - check: { lamps: "......*.", 3D00H: 2 }
  # A third press must count 3.
  - set: { button: press }
  - wait: 100ms
  - check: { lamps: "......**", 3D00H: 3 }
