name: the serial port
machine: machine.yaml
strict: true
secondRun: false
steps:
  # READY must be printed whole, so PUT must wait for TxRDY.
  - { expect: READY, within: 100ms }
  - wait: 20ms
  - send: "80"
  - wait: 20ms
  - send: "10"
  # Each key must come back once, with nothing between, so GET must wait for RxRDY.
  - { expect: "\n8010", within: 20ms }
