# shellcheck shell=bash disable=SC2034
# Sourced by the other scripts: where things are, and a build that runs only when the sources have changed.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
version=$(sed -n 's:^  <version>\(.*\)</version>:\1:p' "$root/pom.xml")
case $(uname -sm) in
  "Linux x86_64") platform=linux-x86_64 ;;
  "Linux aarch64") platform=linux-arm64 ;;
  *)
    echo "lyapunov4j builds on Linux, for x86-64 and arm64. It needs a JDK 17, Maven, CMake, make, g++ and gfortran." >&2
    exit 2
    ;;
esac
jars=$root/target/lyapunov4j-$version.jar:$root/target/lyapunov4j-native-$version-$platform.jar

maven() { (cd "$root" && mvn -B --no-transfer-progress -Dstyle.color=never "$@"); }

fingerprint() {
  (cd "$root" && find pom.xml cmake fortran native packaging src/main -type f -exec cksum {} + | LC_ALL=C sort | cksum)
}

is_built() {
  [[ -f ${jars%%:*} && -f ${jars##*:} && $(cat "$root/target/fingerprint" 2>/dev/null) == "$(fingerprint)" ]]
}

build_if_changed() {
  is_built && return
  mkdir -p "$root/target"
  (
    flock 9
    is_built && exit
    "$root/bin/setup" build || exit 2
    "$root/bin/setup" reference || echo "Going on without the reference engine." >&2
    echo "Building lyapunov4j. The first build takes about a minute." >&2
    built=$(fingerprint)
    if ! maven -Dmaven.test.skip package >"$root/target/build.log" 2>&1 </dev/null; then
      tail -n 40 "$root/target/build.log" >&2
      echo "The build failed. Its whole output is in $root/target/build.log" >&2
      exit 2
    fi
    echo "$built" >"$root/target/fingerprint"
  ) 9>"$root/target/build.lock"
}

test_classpath() { # test_classpath PLATFORM
  echo "$root/target/classes:$root/target/test-classes:$root/target/lyapunov4j-native-$version-$1.jar:$(cat "$root/target/test-$1.classpath")"
}

fail() {
  echo "FAILED: $*" >&2
  exit 1
}
