name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  binary:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, os: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, os: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, os: macos-15-intel }
          - { target: aarch64-apple-darwin, os: macos-15 }
          - { target: x86_64-pc-windows-msvc, os: windows-2025, extension: .exe }
          - { target: aarch64-pc-windows-msvc, os: windows-11-arm, extension: .exe }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      SCURI_BIN: ${{ github.workspace }}/build/scuri-${{ matrix.target }}${{ matrix.extension }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno task compile --target ${{ matrix.target }} --output "$SCURI_BIN"
      - name: The tag is the binary's version
        run: test "v$("$SCURI_BIN" --version)" = "$GITHUB_REF_NAME"
      - name: End-to-end tests
        run: deno task test tests/terminal tests/distribution/binary_test.ts
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: build/scuri-*
          if-no-files-found: error

  release:
    needs: binary
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: build
          merge-multiple: true
      - name: Add the install script and the checksums
        working-directory: build
        run: |
          url="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases/download/$GITHUB_REF_NAME"
          sed "s|^own_release=\"\"|own_release=\"$url\"|" ../install.sh > install.sh
          sha256sum scuri-* install.sh > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" build/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
