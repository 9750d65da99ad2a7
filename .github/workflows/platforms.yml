# Builds and tests every platform, and keeps the jars. This workflow is untested: see docs/platforms.md.
name: platforms
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
env:
  # The benchmark models are not in the repository, nor is there a SLICOT for every system. Their tests are skipped.
  CI: "false"

jobs:
  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {platform: linux-x86_64, runner: ubuntu-22.04}
          - {platform: linux-arm64, runner: ubuntu-22.04-arm}
          - {platform: macosx-x86_64, runner: macos-15-intel}
          - {platform: macosx-arm64, runner: macos-15}
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: bin/test
      - uses: actions/upload-artifact@v4
        with:
          name: jars-${{ matrix.platform }}
          path: target/lyap*.jar
          if-no-files-found: error

  cross-build-windows:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: bin/test-windows assemble
      - uses: actions/upload-artifact@v4
        with:
          name: jars-windows-x86_64
          path: target/lyap*.jar
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with: {name: windows-tests, path: target/windows-tests, retention-days: 1}

  test-windows:
    needs: cross-build-windows
    runs-on: windows-2022
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17}
      - uses: actions/download-artifact@v4
        with: {name: windows-tests, path: target/windows-tests}
      - env:
          LARGE_ORDERS: 300,1000
        run: >
          java -cp "target/windows-tests/test-classes;target/windows-tests/lib/*"
          org.junit.platform.console.ConsoleLauncher execute --details=summary --fail-if-no-tests
          --scan-classpath target/windows-tests/test-classes --exclude-package org.lyapunov4j.bench

  # One Maven repository with lyapunov4j-platform for all five, to unpack into ~/.m2/repository/org/lyapunov4j.
  all-platforms:
    needs: [native, test-windows]
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: 17}
      - uses: actions/download-artifact@v4
        with: {pattern: jars-*, path: built, merge-multiple: true}
      - run: bin/install-platforms built/lyapunov4j-native-*.jar
      - uses: actions/upload-artifact@v4
        with: {name: maven-repository, path: ~/.m2/repository/org/lyapunov4j}
