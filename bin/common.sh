# shellcheck shell=bash disable=SC2034
# Sourced by the other scripts: where things are, and a build that runs only when the sources have changed.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
version=$(sed -n 's:^  <version>\(.*\)</version>:\1:p' "$root/pom.xml")
case $(uname -sm) in
  "Linux x86_64") platform=linux-x86_64 ;;
  "Linux aarch64") platform=linux-arm64 ;;
  "Darwin x86_64") platform=macosx-x86_64 ;;
  "Darwin arm64") platform=macosx-arm64 ;;
  *)
    echo "lyapunov4j builds on Linux and macOS, for x86-64 and arm64. Windows is cross-built: see docs/platforms.md." >&2
    exit 2
    ;;
esac
if [[ $platform == macosx-* && -z ${JAVA_HOME:-} ]] && ! /usr/libexec/java_home -F -v 17+ >/dev/null 2>&1 && command -v brew >/dev/null; then
  # Homebrew does not put its JDK on the path.
  JAVA_HOME=$(brew --prefix)/opt/openjdk/libexec/openjdk.jdk/Contents/Home
  export JAVA_HOME
fi
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
jar_tool=${JAVA_HOME:+$JAVA_HOME/bin/}jar
jars=$root/target/lyapunov4j-$version.jar:$root/target/lyapunov4j-native-$version-$platform.jar

maven() { (cd "$root" && mvn -B --no-transfer-progress -Dstyle.color=never "$@"); }

fingerprint() {
  (cd "$root" && find pom.xml cmake fortran native packaging src/main -type f -exec cksum {} + | LC_ALL=C sort | cksum)
}

is_built() {
  local recorded=$root/target/runtime-$platform.classpath all jar
  [[ -f $recorded && $(cat "$root/target/fingerprint" 2>/dev/null) == "$(fingerprint)" ]] || return
  # The last build may have used a Maven repository that is gone.
  IFS=: read -r -a all <<<"$jars:$(cat "$recorded")"
  for jar in "${all[@]}"; do [[ -f $jar ]] || return; done
}

build_if_changed() {
  is_built && return
  mkdir -p "$root/target"
  (
    # macOS has no flock.
    if command -v flock >/dev/null; then flock 9; fi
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

platform_of() { basename "${1##*/lyapunov4j-native-"$version"-}" .jar; } # platform_of NATIVE-JAR

fail() {
  echo "FAILED: $*" >&2
  exit 1
}
