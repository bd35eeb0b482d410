name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  CARGO_INCREMENTAL: 0

jobs:
  test:
    name: ${{ matrix.backend }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        include:
          # On lavapipe, which the task installs.
          - { backend: Vulkan, system: ubuntu-latest }
          # On the virtual machine's paravirtual GPU.
          - { backend: Metal, system: macos-latest }
          # On WARP, Microsoft's software adapter.
          - { backend: DX12, system: windows-latest }
    steps:
      - name: Keep line endings, which the shaders' hashes depend on
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal --no-self-update
      - run: rustup default stable
      - uses: actions/cache@v6
        with:
          path: |
            ~/.cargo/registry
            target
          key: ${{ matrix.system }}-${{ hashFiles('Cargo.lock') }}
      - run: cargo xtask test
      - if: failure()
        run: cargo xtask report
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: report-${{ matrix.backend }}
          path: target/report.md
