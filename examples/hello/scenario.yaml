name: hello prints its line and returns to the monitor
machine: machine.yaml
strict: true
secondRun: false
steps:
  - expect: 80/10 MONITOR
  - reach: DONE
  - check: { A: 0, HL: TEXT+19, TEXT+2: ["'H'", "'E'"] }
  - expect: HELLO FROM 1976
  - expect: "#3D14"
  - type: "XS\r"
  - expect: 4000-
