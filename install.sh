#!/bin/sh
# Installs the standalone scuri binary on Linux or macOS, once its checksum is verified.
#
#   SCURI_RELEASE_URL   the folder that holds a release's binaries and its SHA256SUMS
#   SCURI_INSTALL_DIR   where to put scuri; the default is ~/.local/bin
set -eu

# The release workflow fills this in, in the copy that it attaches to a release.
own_release=""

fail() {
  echo "ERROR $*" >&2
  exit 1
}

target() {
  case "$(uname -s)" in
    Linux) system=unknown-linux-gnu ;;
    Darwin) system=apple-darwin ;;
    *) fail "This script serves Linux and macOS, not $(uname -s). Download the binary by hand." ;;
  esac
  case "$(uname -m)" in
    x86_64 | amd64) echo "x86_64-$system" ;;
    aarch64 | arm64) echo "aarch64-$system" ;;
    *) fail "There is no binary for $(uname -m). Install the npm package @scuri/cli instead." ;;
  esac
}

download() {
  if command -v curl >/dev/null; then
    curl --fail --silent --location --output "$2" "$1"
  elif command -v wget >/dev/null; then
    wget -q -O "$2" "$1"
  else
    fail "Neither curl nor wget is installed. Install one and run again."
  fi || fail "$1: The download failed. Check the address and the network."
}

sha256() {
  if command -v sha256sum >/dev/null; then
    sha256sum
  elif command -v shasum >/dev/null; then
    shasum -a 256
  else
    fail "Neither sha256sum nor shasum is installed, so the download cannot be verified."
  fi
}

# All of the work is in a function, so that a script cut short in a pipe does nothing.
main() {
  release=${SCURI_RELEASE_URL:-$own_release}
  release=${release%/}
  [ -n "$release" ] || fail "This copy belongs to no release. Set SCURI_RELEASE_URL to one."
  folder=${SCURI_INSTALL_DIR:-$HOME/.local/bin}
  name=scuri-$(target)

  # Beside its destination, so that the move is one step and never leaves half a binary.
  { mkdir -p "$folder" && work=$(mktemp -d "$folder/.scuri.XXXXXX"); } 2>/dev/null ||
    fail "$folder: Cannot be written. Set SCURI_INSTALL_DIR to a folder of yours."
  trap 'rm -rf "$work"' EXIT
  trap 'exit 130' INT TERM HUP

  download "$release/SHA256SUMS" "$work/sums"
  expected=$(awk -v name="$name" '$2 == name || $2 == "*" name { print $1 }' "$work/sums")
  [ -n "$expected" ] || fail "$release/SHA256SUMS: It does not list $name. Nothing was installed."
  download "$release/$name" "$work/scuri"
  actual=$(sha256 <"$work/scuri")
  [ "${actual%% *}" = "$expected" ] ||
    fail "$release/$name: The checksum does not match. Nothing was installed."

  chmod 755 "$work/scuri"
  "$work/scuri" --version >/dev/null 2>&1 ||
    fail "$name does not run on this system. Install the npm package @scuri/cli instead."
  mv -f "$work/scuri" "$folder/scuri"
  echo "Installed $folder/scuri"
  case ":$PATH:" in
    *":$folder:"*) ;;
    *) echo "Add $folder to your PATH to run it as scuri." ;;
  esac
}

main
