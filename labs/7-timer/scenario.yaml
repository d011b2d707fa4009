name: a timer interrupt
machine: machine.yaml
strict: true
secondRun: false
steps:
  # After one second, the lamps must show 1.
  - { await: { lamps: ".......*" }, after: 985ms, within: 1015ms }
  # A second later, they must show 2.
  - { await: { lamps: "......*." }, after: 995ms, within: 1005ms }
  # And then 3.
  - { await: { lamps: "......**" }, after: 995ms, within: 1005ms }
