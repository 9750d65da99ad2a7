# shellcheck shell=bash
# Sourced by the scripts that use the library as an application would.

# shellcheck source=bin/scratch.sh
source "${root:?}/bin/scratch.sh"

# Copies packaging/consumer, and gives it the README's dependency.
copy_consumer() { # copy_consumer CHECKOUT PROJECT ARTIFACT
  cp -r "$1/packaging/consumer" "$2"
  sed -n '/^<dependency>/,/^<\/dependency>/p' "$1/README.md" | sed "s/<artifactId>lyapunov4j</<artifactId>$3</" |
    sed -i '/README goes here/r /dev/stdin' "$2/pom.xml"
}

# Builds that project, and copies the jars that it brings beside it.
build_consumer() { # build_consumer CHECKOUT REPOSITORY PROJECT
  copy_consumer "$1" "$3" lyapunov4j
  quietly mvn -B "-Dmaven.repo.local=$2" -f "$3/pom.xml" package dependency:copy-dependencies
}

expect_runnable() { # expect_runnable JAVA JAR CHECKOUT
  [[ $("$1" -jar "$2" slicot SG03BD "$3/examples/SG03BD.dat") == *"1.6003  -0.4418"* ]] || fail "the runnable jar $2 on $1"
}
