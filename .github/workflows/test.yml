# The real road networks are not fetched, so their tests are skipped here.
name: Lint, and the tests that need no browser

on:
  push:
    branches-ignore: [main] # there the publishing workflow calls this one
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make lint
      - run: make quick ARGS='-m "not (browser or book or install or sweep)"' # with the slow ones
