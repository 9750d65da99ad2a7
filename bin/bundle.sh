# shellcheck shell=bash disable=SC2154
# Sourced by bin/release: turns what mvn install has installed into what Maven Central takes.

# Without SIGNING_PASSPHRASE, GnuPG asks for one if the key needs it.
sign() { # sign KEY FILE
  local unlock=()
  [[ -z ${SIGNING_PASSPHRASE:-} ]] || unlock=(--batch --pinentry-mode loopback --passphrase-fd 3)
  gpg --quiet "${unlock[@]}" --local-user "$1" --armor --detach-sign "$2" 3<<<"${SIGNING_PASSPHRASE:-}"
}

as_xml() { sed -e 's/&/\&amp;/g' -e 's/</\&lt;/g' -e 's/>/\&gt;/g' <<<"$1"; }

# The part of a POM that only the owner can give.
publisher() { # publisher URL NAME EMAIL
  local url
  url=$(as_xml "$1")
  cat <<END
  <url>$url</url>
  <scm>
    <url>$url</url>
    <connection>scm:git:$url</connection>
    <developerConnection>scm:git:$url</developerConnection>
  </scm>
  <developers>
    <developer>
      <name>$(as_xml "$2")</name>
      <email>$(as_xml "$3")</email>
    </developer>
  </developers>
END
}

# Writes FOLDER/repository, and the same files as one zip file beside it.
make_bundle() { # make_bundle LOCAL-REPOSITORY FOLDER KEY PUBLISHER
  local installed file digest
  for installed in "$1"/org/lyapunov4j/*/"$version"/*.{pom,jar}; do
    file=$2/repository/${installed#"$1"/}
    mkdir -p "$(dirname "$file")"
    cp "$installed" "$file"
    [[ $file != *.pom ]] || sed -i '/<\/licenses>/r /dev/stdin' "$file" <<<"$4"
    sign "$3" "$file"
    for digest in md5 sha1 sha256 sha512; do
      "${digest}sum" <"$file" | cut -d ' ' -f 1 | tr -d '\n' >"$file.$digest"
    done
  done
  "$jar_tool" --create --no-manifest --file "$2/lyapunov4j-$version-bundle.zip" -C "$2/repository" org
}

# Every library in a runnable jar must be named in its notice, and every text that the notice names must be there.
check_notices() { # check_notices CHECKOUT PLATFORM
  local jar=$1/target/lyap-$2.jar notice libraries library text
  unzip -p "$jar" LICENSE | cmp -s - "$1/LICENSE" || fail "the LICENSE of $jar is not ours"
  notice=$(unzip -p "$jar" THIRD-PARTY.txt)
  while read -r text; do
    [[ $(unzip -p "$jar" "$text") =~ Copyright|Licen[cs]e ]] || fail "$jar lacks $text. Build it on Debian or Ubuntu"
  done < <(grep -o 'third-party/.*' <<<"$notice")
  IFS=: read -r -a libraries <<<"$(cat "$1/target/runtime-$2.classpath")"
  for library in "${libraries[@]}"; do
    grep -qw ".*:$(basename "${library%/*/*}")" <<<"$notice" || fail "packaging/notices does not name ${library##*/}"
    for text in $(unzip -Z1 "$library" | grep -E '(^|/)(LICEN[CS]E|NOTICE|COPYING)[^/]*$'); do
      cmp -s <(unzip -p "$library" "$text") <(unzip -p "$jar" "third-party/$(basename "${library%/*/*}")/${text##*/}") ||
        fail "$jar lacks the $text of ${library##*/}"
    done
  done
}
