# shellcheck shell=bash disable=SC2154
# Sourced by the scripts that run a Java for Windows under Wine, after bin/consumers.sh.
# The Java is the one in WINDOWS_JAVA_HOME, or else conda-forge's, which micromamba fetches.

windows_jdk=${WINDOWS_JAVA_HOME:-$root/target/windows-jdk/Library/lib/jvm}

start_wine() {
  "$root/bin/setup" wine
  if [[ -z ${WINDOWS_JAVA_HOME:-} && ! -f $windows_jdk/bin/java.exe ]]; then
    command -v micromamba >/dev/null || fail "install micromamba, or set WINDOWS_JAVA_HOME to an unpacked JDK for Windows"
    quietly micromamba create --yes --prefix "$root/target/windows-jdk" --platform win-64 --override-channels \
      --channel conda-forge --no-deps openjdk=17
  fi
  # The prefix links to the root folder, so it stays out of the checkout, where tools would follow that link.
  export WINEPREFIX=$work/wine WINEDLLOVERRIDES='mscoree,mshtml=' WINEDEBUG=-all LC_ALL=C.UTF-8
  quietly wineboot --init
}

windows_java() { env -u JAVA_TOOL_OPTIONS wine "$windows_jdk/bin/java.exe" "$@" </dev/null | tr -d '\r'; }
