# shellcheck shell=bash disable=SC2154
# Sourced by bin/test-consumers: applications that choose other versions of what lyapunov4j depends on.

dependency() { # dependency GROUP ARTIFACT VERSION [CLASSIFIER]
  echo "<dependency><groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version>${4:+<classifier>$4</classifier>}</dependency>"
}

# Copies to $work/lib the jars that Maven chooses for the consumer project with these additions.
resolve() { # resolve DEPENDENCIES [DEPENDENCY MANAGEMENT]
  rm -rf "${work:?}/lib"
  cp "$application/pom.xml" "$application/other.xml"
  sed -i '/README goes here/r /dev/stdin' "$application/other.xml" <<<"$1"
  sed -i '/chooses go here/r /dev/stdin' "$application/other.xml" <<<"${2:-}"
  quietly mvn -B "-Dmaven.repo.local=$repository" -f "$application/other.xml" dependency:copy-dependencies "-DoutputDirectory=$work/lib"
}

# Runs Java, whose output goes to $said and must have the text in it.
expect() { # expect TEXT JAVA ARGUMENT...
  said=$(env -u JAVA_TOOL_OPTIONS "$java" "-Dorg.bytedeco.javacpp.cachedir=$work/cache" "-XX:ErrorFile=$work/crash" "${@:2}" 2>&1) || true
  [[ $said == *"$1"* ]] || fail "\"$1\" was expected from ${*:2}, with $(cd "$work/lib" && echo *), but it said: $said"
}

try_other_versions() { # try_other_versions CHECKOUT REPOSITORY BUILT-CONSUMER
  local application=$3 repository=$2 said
  local on_class_path=(-cp "$application/target/classes:$work/lib/*")
  try_openblas
  resolve "$(dependency org.bytedeco javacpp 1.5.2)"
  expect "JavaCPP on the class path is too old. Put these lines" "${on_class_path[@]}" consumer.Main
  echo "  JavaCPP 1.5.2: refused"
  try_optional_libraries "$1"
}

# OPENBLAS_RELEASES names others to try, as bytedeco numbers them.
try_openblas() {
  local release lines
  for release in ${OPENBLAS_RELEASES:-0.3.28-1.5.11}; do
    lines=$(for classifier in "" "$platform"; do
      dependency org.bytedeco javacpp "${release##*-}" "$classifier"
      dependency org.bytedeco openblas "$release" "$classifier"
    done)
    resolve "" "<dependencyManagement><dependencies>$lines</dependencies></dependencyManagement>"
    if [[ $release =~ ^0\.3\.(28|29|30)- ]]; then
      expect "OpenBLAS ${release%-*} is on the class path" "${on_class_path[@]}" consumer.Main
      resolve "" "$(sed -n '/^<dependencyManagement/,/<\/dependencyManagement/p' <<<"$said")"
      echo "  OpenBLAS $release: refused, with lines that are tried next"
    fi
    expect solved "${on_class_path[@]}" consumer.Main
    echo "  $(cd "$work/lib" && echo openblas-*-"$platform".jar): solved"
  done
}

try_optional_libraries() { # try_optional_libraries CHECKOUT
  local release modules newer=$root/../shared/model-files/model-7.3.mat
  echo '{"A": [[-1, 0], [0, -1]], "B": [[1, 0], [0, 1]], "C": [[1, 0], [0, 1]]}' >"$work/model.json"
  printf '{"a": %.0s' {1..50000} >"$work/deep.json"
  for release in 2.10.1 2.11.0; do
    resolve "$(dependency com.google.code.gson gson $release && dependency io.jhdf jhdf 0.5.0 && dependency us.hebi.matlab.mat mfl-core 0.5)"
    expect "0.50000000 0.50000000" "${on_class_path[@]}" consumer.Hankel "$work/model.json"
    expect "nested more than" "${on_class_path[@]}" consumer.Hankel "$work/deep.json"
    echo "  Gson $release: read a model, and refused deep nesting"
  done
  expect "is too old" "${on_class_path[@]}" consumer.Convert "$work/model.json" "$work/model.mat"
  [[ ! -e $work/model.mat ]] || fail "a refused file was left behind"
  echo "  mfl-core: an old one refused"
  if [[ ! -f $newer ]]; then
    echo "Skipped: there is no $newer." >&2
    return
  fi
  expect "is too old" "${on_class_path[@]}" consumer.Hankel "$newer"
  # shellcheck disable=SC2016
  IFS=' ' read -r release modules < <(sed -n 's/^| MATLAB 7.3 | `io.jhdf:jhdf:\(.*\)` | `\(.*\)` |$/\1 \2/p' "$1/docs/command.md")
  resolve "$(dependency io.jhdf jhdf "$release")"
  expect 0. "${on_class_path[@]}" consumer.Hankel "$newer"
  [[ $said != *Exception* ]] || fail "$said"
  expect "$said" -p "$application/target/classes:$work/lib" --add-modules "$modules" -m consumer/consumer.Hankel "$newer"
  expect "--add-modules $modules" -p "$application/target/classes:$work/lib" --add-modules io.jhdf -m consumer/consumer.Hankel "$newer"
  echo "  jHDF: an old one refused, and $release read with the manual's modules"
}
