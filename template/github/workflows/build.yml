name: build
on: [push, pull_request]

permissions:
  contents: read

env:
  # Where you get sbc80: anything that npm installs, such as a Git address, or ./sbc80.tgz from "npm pack".
  SBC80: sbc80@1

jobs:
  firmware:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm install --global "$SBC80"
      - run: sbc80 test . --vary 10 --coverage lcov.info
      - run: sbc80 build machine.yaml -o build
      - run: sbc80 test . --machine build/machine.yaml
      - uses: actions/upload-artifact@v4
        with:
          name: eproms
          path: build
