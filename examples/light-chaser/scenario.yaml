name: the light moves every 100 ms, stops, and starts again at the button
machine: machine.yaml
strict: true
secondRun: false
steps:
  - { await: { lamps: ".......*" }, mark: first }
  - { await: { lamps: "......*." }, after: 99ms, within: 101ms }
  - { await: { lamps: "*......." }, since: first, after: 699ms, within: 701ms }
  - await: { port1: 0FFH } # every lamp off
  - wait: 1s
  - set: { button: press }
  - { await: { lamps: ".......*" }, within: 1ms }
