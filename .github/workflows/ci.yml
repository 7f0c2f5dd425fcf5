name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # The oldest Node that the npm package supports. The tests install Node 24 for Angular.
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: .ci/run
