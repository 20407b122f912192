# Builds each target, tests the binary on its own platform, and packs them all into one tarball.
name: release

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        target:
          - linux-x64-glibc
          - linux-arm64-glibc
          - linux-x64-musl
          - linux-arm64-musl
          - darwin-x64
          - darwin-arm64
          - win32-x64
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: sudo apt-get update && sudo apt-get install -y llvm ninja-build
      - run: npm run prebuilds:cross ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: prebuild-${{ matrix.target }}
          path: prebuilds
          if-no-files-found: error

  # With no build folder, the suite loads the prebuilt binary.
  test:
    needs: build
    runs-on: ${{ matrix.machine.runner }}
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
        machine:
          - { target: linux-x64-glibc, runner: ubuntu-24.04 }
          - { target: linux-arm64-glibc, runner: ubuntu-24.04-arm }
          - { target: linux-x64-musl, runner: ubuntu-24.04 }
          - { target: linux-arm64-musl, runner: ubuntu-24.04-arm }
          - { target: darwin-x64, runner: macos-15-intel }
          - { target: darwin-arm64, runner: macos-15 }
          - { target: win32-x64, runner: windows-2022 }
    env:
      SUITE:
        npm run build dist && npx vitest run --project native --project fallback --project backends
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: prebuild-${{ matrix.machine.target }}
          path: prebuilds
      - if: ${{ !endsWith(matrix.machine.target, 'musl') }}
        uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - if: ${{ !endsWith(matrix.machine.target, 'musl') }}
        run: bash -c "$SUITE"
      - if: ${{ endsWith(matrix.machine.target, 'musl') }}
        run: >-
          docker run --rm -v "$PWD:/ndmask" -w /ndmask node:${{ matrix.node }}-alpine sh -c "apk add
          g++ && $SUITE"

  emulate:
    runs-on: ubuntu-24.04
    container: node:22-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y cmake llvm ninja-build python3-venv qemu-user
      - run: npm run test:targets checks no-avx arm64

  # An install from a git URL compiles with the system's own compiler.
  compile:
    runs-on: ${{ matrix.runner }}
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, macos-15, windows-2022]
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      - run: npm run build && npx vitest run --project backends

  pack:
    needs: [test, emulate]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - uses: actions/download-artifact@v4
        with:
          pattern: prebuild-*
          path: prebuilds
          merge-multiple: true
      # A script of the package would put this runner's own build in the place of a tested one.
      - run: npm run build dist && npm pack --ignore-scripts
      - name: Install the tarball
        run: |
          tarball=$(realpath ndmask-*.tgz)
          test "$(tar -tf "$tarball" | grep -c '\.node$')" = 7
          cd "$(mktemp -d)"
          npm install --ignore-scripts "$tarball"
          NDMASK_BACKEND=native node -p "require('ndmask').backend()"
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: ndmask-*.tgz
          if-no-files-found: error
