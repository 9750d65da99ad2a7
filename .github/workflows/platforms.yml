# Builds and tests every platform, and attaches a release to each tag. This workflow is untested: see docs/releasing.md.
name: platforms
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read
env:
  # The benchmark models are not in the repository, nor is there a SLICOT for every system. Their tests are skipped.
  CI: "false"

# bin/check-binaries holds the Linux libraries to glibc 2.34, though the runners have a newer one.
jobs:
  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {platform: linux-x86_64, runner: ubuntu-24.04}
          - {platform: linux-arm64, runner: ubuntu-24.04-arm}
          - {platform: macosx-x86_64, runner: macos-15-intel}
          - {platform: macosx-arm64, runner: macos-15}
    runs-on: ${{ matrix.runner }}
    # A Mac that fails or hangs uploads no jar, and the release goes on without its platform.
    continue-on-error: ${{ startsWith(matrix.platform, 'macosx') }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: bin/test
        timeout-minutes: 45
      - uses: actions/upload-artifact@v6
        with:
          name: jars-${{ matrix.platform }}
          path: target/lyapunov4j-native-*.jar
          if-no-files-found: error

  cross-build-windows:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17, cache: maven}
      - run: bin/test-windows assemble
      - uses: actions/upload-artifact@v6
        with:
          name: jars-windows-x86_64
          path: target/lyapunov4j-native-*.jar
          if-no-files-found: error
      - uses: actions/upload-artifact@v6
        with: {name: windows-tests, path: target/windows-tests, retention-days: 1}

  test-windows:
    needs: cross-build-windows
    runs-on: windows-2022
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17}
      - uses: actions/download-artifact@v7
        with: {name: windows-tests, path: target/windows-tests}
      - env:
          LARGE_ORDERS: 300,1000
        run: >
          java -cp "target/windows-tests/test-classes;target/windows-tests/lib/*"
          org.junit.platform.console.ConsoleLauncher execute --details=summary --fail-if-no-tests
          --scan-classpath target/windows-tests/test-classes --exclude-package org.lyapunov4j.bench

  release:
    if: github.ref_type == 'tag'
    needs: [native, test-windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - name: Compare the tag with the version
        run: |
          source bin/common.sh
          [[ $GITHUB_REF_NAME == "v$version" ]] || fail "the tag of this version is v$version"
      - uses: actions/setup-java@v5
        with: {distribution: temurin, java-version: 17}
      - uses: actions/download-artifact@v7
        with: {pattern: jars-*, path: target/tested, merge-multiple: true}
      - env:
          OWNER_NAME: ${{ vars.OWNER_NAME }}
          OWNER_EMAIL: ${{ vars.OWNER_EMAIL }}
          SIGNING_KEY_ID: ${{ vars.SIGNING_KEY_ID }}
          SIGNING_KEY: ${{ secrets.SIGNING_KEY }}
          SIGNING_PASSPHRASE: ${{ secrets.SIGNING_PASSPHRASE }}
        run: |
          gpg --batch --import <<<"$SIGNING_KEY"
          bin/release --url "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --name "$OWNER_NAME" --email "$OWNER_EMAIL" \
            --key "$SIGNING_KEY_ID" target/release target/tested/*.jar
      - env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --notes "See CHANGELOG.md."
          gh release upload "$GITHUB_REF_NAME" target/release/*.zip target/release/*.jar --clobber
