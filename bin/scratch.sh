# shellcheck shell=bash
# Sourced by the scripts that work outside the checkout, in the scratch folder $work.

work=$(readlink -f "$(mktemp -d)")
trap 'rm -rf "$work"' EXIT

# A Maven repository that has the user's downloads, but no lyapunov4j.
fresh_repository() {
  mkdir -p "$1/org"
  [[ -d $HOME/.m2/repository/org ]] || return 0
  find "$HOME/.m2/repository" -mindepth 1 -maxdepth 1 ! -name org -exec ln -s -t "$1" {} +
  find "$HOME/.m2/repository/org" -mindepth 1 -maxdepth 1 ! -name lyapunov4j -exec ln -s -t "$1/org" {} +
}

quietly() {
  "$@" >"$work/log" 2>&1 || {
    cat "$work/log" >&2
    fail "$*"
  }
}
