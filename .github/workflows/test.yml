name: test

on: [push, pull_request]

permissions:
  contents: read

# The oldest Rust that is promised. A newer Clippy would bring new warnings unannounced.
env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal --no-self-update
      - run: cargo test --locked
      # A runner is thrown away afterwards, so its real credential store may be used.
      - if: runner.os != 'Linux'
        run: cargo test --locked --lib -- --ignored the_system_store

  everything:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: rustup toolchain install 1.95 --no-self-update
      - run: bash .ci/run
