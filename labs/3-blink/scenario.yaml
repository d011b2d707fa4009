name: blink
machine: machine.yaml
strict: true
secondRun: false
steps:
  # Lamp 0 must light.
  - { await: { lamps: ".......*" }, within: 1s }
  # It must go out after half a second. If it is still lit, the delay is too long.
  - { await: { lamps: "........" }, after: 490ms, within: 510ms }
  # It must light again after half a second. If it is still dark, the delay is too long.
  - { await: { lamps: ".......*" }, after: 490ms, within: 510ms }
