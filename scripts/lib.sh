# shellcheck shell=bash
# What the scripts share: Debian packages, real genomes and builds. Source it; do not run it.
# shellcheck disable=SC2034  # The variables are for the scripts that source this file.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
DATA=${EXSA_DATA:-${XDG_CACHE_HOME:-$HOME/.cache}/exsa/data}
BACTERIA=$DATA/ragout-examples/usr/share/doc/ragout/examples
EUKARYOTES=$DATA/smalt-examples/usr/share/doc/smalt/test/data
JOBS=${JOBS:-$(nproc)}
# Debian's modules are for Debian's Python, whichever comes first on the PATH.
PYTHON=${PYTHON:-/usr/bin/python3}

BUILD_PACKAGES=(g++ cmake ninja-build pkgconf libstxxl-dev libhts-dev libboost-program-options-dev
  libhwy-dev libips4o-dev libfmt-dev nlohmann-json3-dev libxxhash-dev libbz2-dev liblzma-dev
  libzstd-dev libdeflate-dev libisal-dev)
PYTHON_PACKAGES=(python3-dev pybind11-dev python3-numpy python3-pip python3-setuptools python3-wheel)
TEST_PACKAGES=("${PYTHON_PACKAGES[@]}" python3-pytest
  libgtest-dev libgmock-dev libdivsufsort-dev bowtie bwa minimap2 sniffles mummer samtools bcftools
  jellyfish quicktree seqkit gzip tabix bzip2 xz-utils zstd time groff-base snakemake chromium
  qemu-user)
LINT_PACKAGES=(clang clang-format clang-tidy libomp-dev shellcheck flake8 mypy)
RELEASE_PACKAGES=("${PYTHON_PACKAGES[@]}" dpkg-dev file patchelf)

say() { printf '== %s\n' "$*" >&2; }

die() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
  exit 1
}

# quietly COMMAND...: shows what it prints only if it fails.
quietly() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  ((status == 0)) || printf '%s\n' "$output" >&2
  return $status
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root, and sudo is missing; ask an administrator to run: $*"
  fi
}

# install_packages PACKAGE...: installs those that are missing, and needs root only then.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    say "This is not Debian; assuming that the equivalents of these are installed: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "Installing ${missing[*]}"
  # An unrelated source that is down must not stop us; the next command fails if it matters.
  as_root apt-get update -qq || true
  quietly as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Downloads a package into the working directory. It needs no root, even to refresh the lists.
download_package() {
  apt-get download -qq "$1" 2>/dev/null && return
  mkdir -p lists/partial
  local options=(-qq -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD")
  apt-get "${options[@]}" update || true
  apt-get "${options[@]}" download "$1"
}

# unpack_data PACKAGE...: unpacks each into $DATA/PACKAGE, which appears whole or not at all.
# Installing would not do, as slim images tell dpkg to drop the folders that hold the genomes.
unpack_data() {
  local package
  for package in "$@"; do
    [[ -d $DATA/$package ]] && continue
    say "Unpacking $package into $DATA"
    mkdir -p "$DATA"
    (
      work=$(mktemp -d "$(realpath "$DATA")/.$package.XXXXXX") || exit
      trap 'rm -rf "$work"' EXIT
      cd "$work" && download_package "$package" && dpkg-deb -x ./*.deb tree || exit
      # Another script may have got there first.
      mv -T tree "../$package" || [[ -d ../$package ]]
    ) >&2 || die "cannot fetch Debian's $package; check the network, or unpack it in $DATA/$package"
  done
}

# bacteria_files [SPECIES]: the genomes of S.Aureus, E.Coli, H.Pylori, V.Cholerae or all, one a line.
bacteria_files() {
  unpack_data ragout-examples
  find "$BACTERIA" -path "*/${1:-*}/references/*" -type f | LC_ALL=C sort
}

# The benchmark corpus of 284 million positions, one file a line. Its digests depend on this order.
corpus_files() {
  unpack_data smalt-examples
  printf '%s\n' "$EUKARYOTES"/{hs37chrXtrunc,contigs,genome_1,cigar_ref}.fa.gz
  bacteria_files '*'
}

# The release that this tree makes, such as 1.2.3.
project_version() { sed -n 's/^project(exsa VERSION \([0-9.]*\).*/\1/p' "$ROOT/CMakeLists.txt"; }

# configure DIRECTORY [CMAKE_OPTION...]: a directory that exists keeps its generator.
configure() {
  local directory=$1
  shift
  CMAKE_GENERATOR=Ninja cmake -S "$ROOT" -B "$directory" --log-level=WARNING "$@" >&2
}

# configure_with_python DIRECTORY [CMAKE_OPTION...]
configure_with_python() { configure "$@" -DEXSA_PYTHON=ON -DPython_EXECUTABLE="$PYTHON"; }

# build DIRECTORY [TARGET...]
build() {
  local directory=$1
  shift
  cmake --build "$directory" --parallel "$JOBS" --target "${@:-all}" >&2
}

# run_tests DIRECTORY [CTEST_OPTION...]
run_tests() {
  ctest --test-dir "$1" --parallel "$JOBS" --progress --output-on-failure --no-tests=error \
    --timeout 300 "${@:2}"
}
