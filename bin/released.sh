# shellcheck shell=bash disable=SC2034,SC2154
# Sourced by the scripts that test a release, after bin/consumers.sh.

# The characters that XML must escape are there on purpose.
trial_url='https://example.org/trial?a=1&b=2'
trial_name='Modèle & <Trial>'
trial_email=trial@example.org

# Makes a key for trial_email in the scratch folder, and leaves the user's own keys alone.
make_throwaway_key() {
  export GNUPGHOME=$work/gnupg SIGNING_PASSPHRASE='thrown away'
  mkdir -m 700 "$GNUPGHOME"
  trap 'gpgconf --kill gpg-agent; rm -rf "$work"' EXIT
  # Unlocking a key is made slow on purpose, which this one does not need.
  echo "s2k-count 65536" >"$GNUPGHOME/gpg-agent.conf"
  quietly gpg --batch --passphrase "$SIGNING_PASSPHRASE" --quick-generate-key "$trial_email" ed25519 sign 1d
}

# Holds the bundle to Maven Central's rules for its files.
check_bundle() { # check_bundle FOLDER
  local unpacked=$work/unpacked pom file element digest
  rm -rf "$unpacked"
  unzip -q "$1/lyapunov4j-$version-bundle.zip" -d "$unpacked"
  diff -r "$unpacked" "$1/repository" || fail "the bundle is not the repository"
  for pom in "$unpacked"/org/lyapunov4j/lyapunov4j{,-native,-platform}/"$version"/*.pom; do
    for element in name description url licenses scm developers; do
      grep -q "^  <$element>" "$pom" || fail "$pom has no $element"
    done
    [[ -s ${pom%.pom}-sources.jar && -s ${pom%.pom}-javadoc.jar ]] || fail "$pom has no sources or no Javadoc beside it"
    for file in "${pom%.pom}"*.jar "$pom"; do
      quietly gpg --verify "$file.asc" "$file"
      for digest in md5 sha1 sha256 sha512; do
        quietly "${digest}sum" --check <<<"$(cat "$file.$digest")  $file"
      done
    done
  done
}

# Builds the consumer project on the release in FOLDER, with a local repository that has no lyapunov4j.
consume_release() { # consume_release FOLDER PROJECT ARTIFACT [MAVEN OPTION]...
  local local_repository=$work/downloads
  rm -rf "$local_repository"
  fresh_repository "$local_repository"
  copy_consumer "$root" "$2" "$3"
  sed -i '/repository of a release goes here/r /dev/stdin' "$2/pom.xml" \
    <<<"<repositories><repository><id>release</id><url>\${release}</url></repository></repositories>"
  quietly mvn -B --strict-checksums "-Dmaven.repo.local=$local_repository" "-Drelease=file://$1/repository" -f "$2/pom.xml" \
    "${@:4}" compile dependency:copy-dependencies
  check_origin "$local_repository"
}

check_origin() { # check_origin LOCAL-REPOSITORY
  [[ $(cat "$1"/org/lyapunov4j/*/*/_remote.repositories | tr -d '\r' | sed -n 's/.*>//p' | sort -u) == release= ]] ||
    fail "lyapunov4j did not come from the release alone"
}

# The command must print the factor that SLICOT's documentation gives for the example of SG03BD.
expect_example() { # expect_example COMMAND...
  [[ $("$@") == "1.6003 -0.4418 -0.1523 0.6795 -0.2499 0.2041" ]] || fail "the example of SG03BD, by $*"
}
