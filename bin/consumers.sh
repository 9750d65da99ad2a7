# shellcheck shell=bash
# Sourced by the scripts that use the library from a project outside the checkout, in the scratch folder $work.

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

# Builds packaging/consumer with the README's dependency, and copies the jars that it brings beside it.
build_consumer() { # build_consumer CHECKOUT REPOSITORY PROJECT ARTIFACT [MAVEN OPTION]...
  cp -r "$1/packaging/consumer" "$3"
  sed -n '/^<dependency>/,/^<\/dependency>/p' "$1/README.md" | sed "s/<artifactId>lyapunov4j</<artifactId>$4</" |
    sed -i '/README goes here/r /dev/stdin' "$3/pom.xml"
  quietly mvn -B "-Dmaven.repo.local=$2" -f "$3/pom.xml" "${@:5}" package dependency:copy-dependencies
}
