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
  configure_with_python "$ROOT/build" -DBUILD_TESTING=ON
  build "$ROOT/build" exsa_command exsa_launcher exsa_python benchmarks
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

first_lines() { head -n "$1" <("${@:2}"); }

# repeated UNIT: without end.
repeated() { yes "$1" | tr -d '\n'; }

# repeat_of UNIT LENGTH: a FASTA record that repeats UNIT.
repeat_of() {
  echo '>repeat'
  first_bytes "$2" repeated "$1"
  echo
}

# index_of NAME [BUILD_OPTION...] FASTA...: makes NAME.exsa, unless it is up to date.
index_of() {
  "$EXSA" build --quiet -o "$1.exsa" "${@:2}" 2>/dev/null ||
    "$EXSA" build --quiet --force -o "$1.exsa" "${@:2}"
}

# Makes strains/*.fa, unless they are there: 200 descendants of the five S. aureus genomes, with 568
# million bases in all.
make_strains() {
  [[ -d strains ]] && return
  mkdir -p strains.draft
  local file
  bacteria_files S.Aureus | while read -r file; do
    bases_of "$file"
    echo
  done | "$PROGRAMS/strains" 200 strains.draft
  mv strains.draft strains
}

# One base in a hundred is wrong.
simulated_reads() {
  wgsim -S 1 -N 1000000 -1 100 -2 100 -e 0.01 -r 0 "$CHROMOSOME_X" simulated.fq /dev/null &>/dev/null
  cat simulated.fq
  rm simulated.fq
}

bowtie_index() { bowtie-build -q --threads 2 "$CHROMOSOME_X" chrX.bowtie; }

# The two programs break ties differently, but must agree on each read's fewest mismatches.
best_mismatches() {
  awk '!/^@/ { print $1, (match($0, /\tNM:i:[0-9]/) ? substr($0, RSTART + 6, 1) : "none") }' "$1" |
    LC_ALL=C sort
}

# Makes reads.fq, and the indexes of chromosome X for exsa and for bowtie.
chromosome_x_reads() {
  once reads.fq simulated_reads
  once chrX.bowtie.log bowtie_index
  index_of chrX "$CHROMOSOME_X"
}

# prepare_reference NAME FASTA.gz...: makes NAME.fa, with its indexes for exsa and bwa.
prepare_reference() {
  local file
  for file in "${@:2}"; do zcat "$file" | grep -v '^$'; done >"$1.fa"
  index_of "$1" "${@:2}"
  once "$1.bwa.log" bwa index "$1.fa" 2>/dev/null
}

# score SET.ALIGNER QUALITY COLUMN: from the table of score_alignments in SET.ALIGNER.scores. Column 3
# is the percentage of reads that are right, 4 the wrong alignments, and 5 all alignments.
score() { awk -v quality="$2" -v column="$3" '$1 == quality { print $column }' "$1.scores"; }

# calibration_row WHAT SET: of the ranges of MAPQ that have 100 alignments, the one whose share of
# wrong ones is furthest above what its lowest value states.
calibration_row() {
  worst_range() {
    awk '{ wrong[$1] = $4; all[$1] = $5 }
      END {
        for (low = 10; low <= 30; low += 10) {
          high = low < 30 ? low + 10 : 61
          count = all[low] - all[high]
          errors = wrong[low] - wrong[high]
          if (count >= 100 && errors / count * 10 ^ (low / 10) > worst) worst = errors / count * 10 ^ (low / 10)
          detail = detail sprintf(" %d/%d", errors, count)
        }
        printf "%.2f%s\n", worst, detail
      }' "$1.scores"
  }
  local ours theirs detail
  read -r ours detail < <(worst_range "$2.exsa")
  read -r theirs _ < <(worst_range "$2.bwa")
  row "$1: errors over those that MAPQ states" "$ours" "<= 2" "$detail from 10, 20 and 30; bwa mem has $theirs"
}

# property INDEX NAME: a figure from the first table of `exsa info`.
property() { "$EXSA" info "$1" | awk -v name="$2" '$1 == name && !seen++ { print $2 }'; }

# per_position NAME PROPERTIES: the sum of those in NAME.info, joined by |, for each position.
per_position() {
  awk -v names="$2" '$1 ~ "^(" names ")$" { sum += $2 } $1 == "positions" { positions = $2 }
    END { printf "%.2f\n", sum / positions }' "$1.info"
}

# measure NAME COMMAND...: runs it once, and adds its times and peak resident size to NAME's runs.
# Alternate exsa and its peer in one loop over $RUNS, so that both meet the same noise.
measure() {
  sync
  /usr/bin/time -f '%e %M %U %S' -a -o "$1.runs" "${@:2}"
}

# Of the numbers on stdin, one a line.
median() { sort -n | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }

# seconds NAME: the median time of its runs.
seconds() { median <"$1.runs"; }

# cpu_seconds NAME: the same for the processor time of all its threads.
cpu_seconds() { awk '{ print $3 + $4 }' "$1.runs" | median; }

# user_seconds NAME: the same without the kernel's, which varies widely on a virtual machine.
user_seconds() { awk '{ print $3 }' "$1.runs" | median; }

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

# bytes_moved OUTPUT COMMAND...: runs it, and prints the bytes that it read and wrote.
bytes_moved() (
  "${@:2}" >"$1"
  # The kernel adds the counts of a child to its parent's.
  awk '/^[rw]char/ { bytes += $2 } END { printf "%.0f\n", bytes }' "/proc/$BASHPID/io"
  exit
)

# sweep_rows WHAT MOST_VOLUME MIB COMMAND INDEX ARGUMENT...: a query in little memory beside the same
# with ample memory. The volume counts the whole budget as mapped, and the input and output too.
sweep_rows() {
  local command=("$EXSA" "${@:4}" -t 2 --quiet) run moved
  rm -f tight.runs ample.runs
  for ((run = 0; run < RUNS; run++)); do
    measure ample "${command[@]}" -m 20G >ample.out
    moved=$(bytes_moved tight.out measure tight "${command[@]}" -m "$3M")
  done
  agree "$1" <(grep -v '^@PG' ample.out) <(grep -v '^@PG' tight.out)
  rm ample.out tight.out
  row "$1: volume in index sizes" \
    "$(calculate "($moved + $3 * 2^20) / $(du -sb "$5" | cut -f 1)")" "<= $2"
  row "the same: CPU over that with ample memory" \
    "$(calculate "$(cpu_seconds tight) / $(cpu_seconds ample)")" "<= 4" \
    "$(cpu_seconds tight) s and $(cpu_seconds ample) s; $(seconds tight) s and $(seconds ample) s in all"
  row "the same: peak MiB" "$(peak_mib tight)" "<= $3"
}

print_table() {
  printf '| Work | Measured | Required | | Detail |\n|---|--:|--:|---|---|\n'
  cat table
}
