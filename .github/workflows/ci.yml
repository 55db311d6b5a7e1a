name: CI

on:
  push:
    branches: [main]
    tags: ["*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # Each step of scripts/steps.js becomes a job. A pull request gets those of `.ci/run`, and
  # anything else gets those of `npm run test:all`.
  list:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    outputs:
      steps: ${{ steps.list.outputs.steps }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - id: list
        env:
          GROUP: ${{ github.event_name == 'pull_request' && 'ci' || 'all' }}
        run: |
          steps=$(node scripts/run-steps.js --list "$GROUP")
          echo "steps=$steps" >> "$GITHUB_OUTPUT"

  linux:
    name: ${{ matrix.step }}
    needs: list
    strategy:
      fail-fast: false
      matrix:
        step: ${{ fromJSON(needs.list.outputs.steps) }}
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # test:releases builds each release from the history.
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: .ci/run "$STEP"
        env:
          STEP: ${{ matrix.step }}

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
        node: [22, 24, 26]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm run test:portable
