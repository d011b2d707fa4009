name: the printer gets the line at its own pace
machine: machine.yaml
strict: true
secondRun: false
steps:
  - expect: THE
  - { expect: " QUICK BROWN FOX JUMPS OVER THE LAZY DOG", after: 1300ms, within: 1400ms }
