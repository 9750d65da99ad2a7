# shellcheck shell=bash
# Sourced by the scripts that test on packages of another architecture or another release of Debian.

# With a state of its own, apt neither installs anything nor learns of a second architecture or release.
private_apt() { # private_apt FOLDER ARGUMENT...
  mkdir -p "$1"/apt/{lists,archives}/partial
  touch "$1/apt/status"
  apt-get -qq -y -o "Dir::State::Lists=$1/apt/lists" -o "Dir::State::Status=$1/apt/status" -o "Dir::Cache=$1/apt" \
    -o Debug::NoLocking=1 "${@:2}"
}
