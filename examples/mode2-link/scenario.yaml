name: the second board answers in capitals
machine: machine.yaml
strict: true
secondRun: false
steps:
  - expect: THE OTHER BOARD SHOUTS BACK
  - type: "mode 2\r"
  - expect: MODE 2
