version: 1
name: keys work the lamps, and S prints the switches
machine: machine.yaml
strict: true # any warning fails the test
secondRun: false # and a failure is never tried again
steps:
  - expect: "PANEL 1.0\n>"
  - check: { lamps: "........" }

  - type: "0"
  - expect: "0\n>"
  - check: { lamps: ".......*" }
  - type: "70"
  - expect: "7\n>0\n>"
  - check: { lamps: "*......." }

  - type: "8"
  - expect: "8?\n>"
  - check: { lamps: "*......." }

  - set: { switches: 9AH }
  - type: S
  - expect: "S=9A\n>"
