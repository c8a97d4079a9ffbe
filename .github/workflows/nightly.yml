name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    timeout-minutes: 80 # the budget, as much again for shrinking, and the install
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4, 5, 6, 7, 8]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: pip install .
      # One seed for all shards, and a new one each night.
      - run: >-
          fdh-audit run --seed ${{ github.run_number }}
          --shard ${{ matrix.shard }}/${{ strategy.job-total }} --budget 1800 --out out
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: out

  report:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: pip install .
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: shards
      - run: fdh-audit merge shards/* --out out
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: report
          path: out

  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - name: Install the system packages
        run: |
          sudo apt-get update
          sudo apt-get install --yes libabsl-dev libboost-dev libcgal-dev \
            clang libc++-dev libc++abi-dev lld llvm g++-aarch64-linux-gnu qemu-user
      - run: make test-nightly

  arm-emulated:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - name: Install the cross-compiler and the emulator
        run: |
          sudo apt-get update
          sudo apt-get install --yes g++-aarch64-linux-gnu qemu-user
      - run: make native-arm ARM_AUDIT="--seed ${{ github.run_number }} --budget 600"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: arm-emulated
          path: out

  # These jobs have not yet been run, so a first failure may be the job's own.
  other-machines:
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04-arm, macos-15]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python tests/compatibility.py
      - run: make install
        if: ${{ !cancelled() }}
      - run: .venv/bin/pytest tests/cpp
        if: ${{ !cancelled() }}
      - run: .venv/bin/pytest -m differential
        if: ${{ !cancelled() }}
      - run: .venv/bin/fdh-audit run --subject fast --subject cpp --budget 300 --out out
        if: ${{ !cancelled() }}

  compatibility:
    name: Python ${{ matrix.python }} ${{ matrix.cxx }} ${{ matrix.options }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.11", cxx: g++, options: --lowest }
          - { python: "3.12", cxx: clang++, cxxflags: -stdlib=libc++ }
          - { python: "3.13", cxx: g++ }
          - { python: "3.14", cxx: g++ }
          - { python: "3.14t", cxx: g++ }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - if: matrix.cxx == 'clang++'
        run: |
          sudo apt-get update
          sudo apt-get install --yes clang libc++-dev libc++abi-dev
      - run: python tests/compatibility.py ${{ matrix.options }}
        env:
          CXX: ${{ matrix.cxx }}
          CXXFLAGS: ${{ matrix.cxxflags }}
