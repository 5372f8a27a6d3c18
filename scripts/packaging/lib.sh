# shellcheck shell=bash
# What the bundle and the wheel share: the libraries that they bring, and the notices for those.
# Both scripts take a finished build and a directory for their file, and work in $work.
# shellcheck disable=SC2034  # The variables are for the scripts that source this file.

# shellcheck source=scripts/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

(($# == 2)) || die "give a build directory and an output directory; scripts/release does it all"
built=$(realpath "$1")
output=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
umask 022

# Their code is compiled into exsa from headers, so no shared library stands for them.
HEADER_PACKAGES=(libips4o-dev nlohmann-json3-dev)

# libraries_of FILE: the path of each shared library that it needs, however indirectly.
libraries_of() {
  local listing
  listing=$(ldd "$1")
  [[ $listing != *'not found'* ]] || die "$1 lacks a library: $listing"
  sed -n 's|.* => \(/.*\) (0x.*|\1|p' <<<"$listing"
}

# package_of LIBRARY: dpkg may know a file of /usr/lib by its path in /lib, or the reverse.
package_of() {
  local path owners
  path=$(realpath "$1")
  owners=$(dpkg-query --search "$path" "${path#/usr}" 2>/dev/null || true)
  [[ -n $owners ]] || die "$1 is from no Debian package, so its licence notice is unknown"
  echo "${owners%%:*}"
}

# add_notices DIRECTORY PACKAGE...: their copyright files, the licences that those refer to, and
# where the source of each is.
add_notices() {
  local directory=$1 package
  shift
  mkdir -p "$directory"
  cp -RL /usr/share/common-licenses "$directory"
  {
    echo "exsa brings code from these Debian packages. Each has its notice in PACKAGE.copyright, and"
    echo "common-licenses/ has the texts to which those refer. The source of each is in Debian's"
    echo "archive, and \`apt-get source SOURCE=VERSION\` gets it."
    printf '\nPACKAGE\tSOURCE\tVERSION\n'
    for package in $(printf '%s\n' "$@" | sort -u); do
      cp "/usr/share/doc/$package/copyright" "$directory/$package.copyright"
      dpkg-query --show -f '${Package}\t${source:Package}\t${source:Version}\n' "$package" | sort -u
    done
  } >"$directory/README"
}
