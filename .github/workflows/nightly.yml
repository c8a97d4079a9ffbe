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
          sudo apt-get install --yes libabsl-dev libboost-dev libcgal-dev
      - run: make test-nightly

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
