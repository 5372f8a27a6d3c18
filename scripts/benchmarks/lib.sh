# shellcheck shell=bash
# What the benchmarks share: inputs, timing and the table. Topics run inside $BENCH_DIR.
# shellcheck disable=SC2034  # The variables are for the topics.

# shellcheck source=scripts/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

RUNS=${RUNS:-3}
BENCH_DIR=${BENCH_DIR:-$ROOT/build/bench}
EXSA=$ROOT/build/exsa
PROGRAMS=$ROOT/build/tests
CHROMOSOME_X=$EUKARYOTES/hs37chrXtrunc.fa.gz

# Installs, builds, and enters $BENCH_DIR with an empty table.
prepare_benchmarks() {
  install_packages "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}"
  unpack_data ragout-examples smalt-examples
  mapfile -t CORPUS < <(corpus_files)
  configure "$ROOT/build" -DBUILD_TESTING=ON
  build "$ROOT/build" exsa_command benchmarks
  mkdir -p "$BENCH_DIR"
  cd "$BENCH_DIR" || exit
  rm -f ./*.runs table
}

# once FILE COMMAND...: makes FILE from the command's output, unless it is there.
once() {
  [[ -e $1 ]] && return
  "${@:2}" >"$1.draft"
  mv "$1.draft" "$1"
}

# bases_of FASTA.gz...: the sequence alone, in upper case and without line ends.
bases_of() {
  local file
  for file; do zcat "$file" | grep -v '^>' | tr -d '\n' | tr '[:lower:]' '[:upper:]'; done
}

# The corpus as one FASTA stream. A file may lack its last line end.
joined_corpus() {
  local file
  for file in "${CORPUS[@]}"; do zcat "$file" | grep -v '^$'; done
}

# first_bytes COUNT COMMAND...: the start of the command's output.
first_bytes() { head -c "$1" <("${@:2}"); }

# repeat_of UNIT LENGTH: a FASTA record that repeats UNIT.
repeat_of() {
  echo '>repeat'
  head -c "$2" <(yes "$1" | tr -d '\n')
  echo
}

# index_of NAME [BUILD_OPTION...] FASTA...: makes NAME.exsa, unless it is up to date.
index_of() {
  "$EXSA" build --quiet -o "$1.exsa" "${@:2}" 2>/dev/null ||
    "$EXSA" build --quiet --force -o "$1.exsa" "${@:2}"
}

# property INDEX NAME: a figure from the first table of `exsa info`.
property() { "$EXSA" info "$1" | awk -v name="$2" '$1 == name && !seen++ { print $2 }'; }

# measure NAME COMMAND...: runs it once, and adds its time and peak resident size to NAME's runs.
# Alternate exsa and its peer in one loop over $RUNS, so that both meet the same noise.
measure() {
  sync
  /usr/bin/time -f '%e %M' -a -o "$1.runs" "${@:2}"
}

# seconds NAME: the median time of its runs.
seconds() { sort -n "$1.runs" | awk '{ time[NR] = $1 } END { print time[int((NR + 1) / 2)] }'; }

# peak_mib NAME: the largest resident size of its runs.
peak_mib() { awk '$2 > peak { peak = $2 } END { printf "%.1f\n", peak / 1024 }' "$1.runs"; }

# calculate EXPRESSION: to two decimals.
calculate() { awk "BEGIN { printf \"%.2f\\n\", $1 }"; }

# agree WHAT FILE FILE: stops the benchmark unless the two are the same.
agree() { cmp "$2" "$3" >&2 || die "the results differ: $1"; }

# row WHAT VALUE [REQUIREMENT [DETAIL]]: a row of the table. A requirement reads "<= 0.75".
row() {
  local verdict=
  if [[ -n ${3:-} ]]; then
    verdict=$(awk "BEGIN { print ($2 $3) ? \"met\" : \"MISSED\" }")
  fi
  printf '| %s | %s | %s | %s | %s |\n' "$1" "$2" "${3:-}" "$verdict" "${4:-}" | tee -a table >&2
}

# ratio_row WHAT NAME OTHER_NAME [REQUIREMENT]: the first one's median time over the other's.
ratio_row() {
  row "$1" "$(calculate "$(seconds "$2") / $(seconds "$3")")" "${4:-}" \
    "$(seconds "$2") s and $(seconds "$3") s"
}

print_table() {
  printf '| Work | Measured | Required | | Detail |\n|---|--:|--:|---|---|\n'
  cat table
}
