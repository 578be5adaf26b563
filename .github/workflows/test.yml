name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # On Debian and as root, .ci/run installs the programs that it needs. Trixie has the Node 20 that they want.
    container:
      image: python:3.11-trixie
      options: --init --shm-size=1g
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      # The checkout belongs to another user, and Firefox wants a home that is root's own.
      - run: |
          export HOME=/root
          git config --global --add safe.directory "$PWD"
          bash .ci/run
