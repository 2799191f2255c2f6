name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  # Fixed, because clippy's warnings are errors and each release adds some.
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      # `.ci/run` gets Rust 1.88 and its wasm32 target through micromamba.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run

  # The other tests in `tests/outside` have been run only on Linux, and the fuzzer works only there.
  portable:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      # Some tests compare text with the contents of a file.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo check --workspace
      - run: cargo test --workspace --exclude cargo-purecheck --lib --examples
      - run: cargo test --test engine --test patch_theory
      - run: cargo test --doc
      - name: Run laws under both harnesses, as .ci/wine does
        run: cargo test -p wine --test wine_builtin --test wine_main passes
        working-directory: tests/fixtures
