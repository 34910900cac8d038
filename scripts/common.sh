# shellcheck shell=bash
# What the scripts share. Sourcing it moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Without Java's optimising compiler, a build with Error Prone takes half the processor time.
maven() {
  MAVEN_OPTS="-XX:TieredStopAtLevel=1 -Xms512m ${MAVEN_OPTS:-}" mvn --batch-mode --no-transfer-progress "$@"
}

# Downloads Debian packages and unpacks them in .cache/debian. It needs no root, and since nothing
# is installed, no service starts.
unpack_debian() {
  local cache=$PWD/.cache
  local own=(-o "Dir::State::Lists=$cache/lists" -o "Dir::Cache=$cache/apt" -o "APT::Sandbox::User=$(id -un)")
  command -v apt-get >/dev/null || return 1
  mkdir -p "$cache/lists/partial" "$cache/apt" "$cache/debs" "$cache/debian"
  echo "Getting $* from Debian ..." >&2
  apt-get -qq "${own[@]}" update >&2 || true
  local name found=()
  for name in "$@"; do
    # Newer releases have renamed some libraries.
    if apt-cache "${own[@]}" show "${name}t64" >/dev/null 2>&1; then name+=t64; fi
    found+=("$name")
  done
  (cd "$cache/debs" && apt-get -qq "${own[@]}" download "${found[@]}" >&2) || return 1
  for name in "$cache"/debs/*.deb; do
    dpkg -x "$name" "$cache/debian" && rm "$name" || return 1
  done
}

# Sets LYSKOMD_ROOT to a folder that is laid out as Debian's package lyskom-server.
need_lyskomd() {
  if [ -z "${LYSKOMD_ROOT:-}" ]; then
    LYSKOMD_ROOT=/
    if [ ! -x /usr/sbin/lyskomd ]; then
      LYSKOMD_ROOT=$PWD/.cache/debian
      [ -x "$LYSKOMD_ROOT/usr/sbin/lyskomd" ] || unpack_debian lyskom-server libadns1 liboop4 || true
    fi
  fi
  if [ ! -x "$LYSKOMD_ROOT/usr/sbin/lyskomd" ]; then
    cat >&2 <<END
There is no lyskomd in $LYSKOMD_ROOT/usr/sbin, and Debian's package lyskom-server could not be had.
To use one that is installed, set LYSKOMD_ROOT to a folder that holds these, or links to them:
  usr/sbin/lyskomd
  etc/lyskom-server/aux-items.conf
  usr/share/lyskom-server/default/{lyskomd-data-en,lyskomd-texts,number.txt}
END
    exit 69
  fi
  export LYSKOMD_ROOT
}

# Makes a program available, from Debian's package of the same name if it is not installed.
need_program() {
  export PATH=$PATH:$PWD/.cache/debian/usr/bin
  [ -x "$(command -v "$1")" ] || unpack_debian "$1" || {
    echo "$1 is needed, and Debian's package could not be had. Install it, and run this again." >&2
    exit 69
  }
}

# Builds the program and the tools in src/test, and sets the class path that those run with.
# shellcheck disable=SC2120,SC2034 # Its arguments are optional, and the callers use the variable.
build_tools() {
  echo "Building ..." >&2
  maven --quiet -DskipTests "$@" package dependency:build-classpath -Dmdep.outputFile=target/test.classpath >&2
  tools=target/test-classes:target/classes:$(cat target/test.classpath)
}

java() { command "${JAVA_HOME:+$JAVA_HOME/bin/}java" "$@"; }
