name: the block crosses the synchronous line
machine: machine.yaml
strict: true
secondRun: false
steps:
  - { expect: NO START BITS ON THIS LINE, within: 1s }
