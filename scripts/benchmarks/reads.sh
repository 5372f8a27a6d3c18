# shellcheck shell=bash
# A million simulated reads of chromosome X: beside bowtie, and on the corpus in little memory.

# match_reads NAME INDEX OPTION...: a timed run, into NAME.sam.
match_reads() {
  rm -f "$1.sam"
  measure "$1" "$EXSA" match --quiet -t 2 "${@:2}" reads.fq >"$1.sam"
}

chromosome_x_reads
index_of corpus "${CORPUS[@]}"

for v in 0 2; do
  for ((run = 0; run < RUNS; run++)); do
    rm -f "bowtie-$v.sam"
    measure "bowtie-$v" bowtie --quiet --best -p 2 -v $v -S -x chrX.bowtie reads.fq >"bowtie-$v.sam"
    match_reads "match-$v" chrX.exsa -v $v -m 4G
    match_reads "mapped-$v" corpus.exsa -v $v -m 4G
    match_reads "swept-$v" corpus.exsa -v $v -m 64M
  done
  agree "reads at -v $v" <(best_mismatches "bowtie-$v.sam") <(best_mismatches "match-$v.sam")
  agree "reads at -v $v in 64M" <(grep -v '^@PG' "mapped-$v.sam") <(grep -v '^@PG' "swept-$v.sam")
  rm {bowtie,match,mapped,swept}-"$v.sam"

  ratio_row "a million reads on chromosome X, \`-v $v\`: speed over bowtie's" \
    "bowtie-$v" "match-$v" ">= 3"
  ratio_row "the same on the corpus in 64M: time over that in 4G" "swept-$v" "mapped-$v" "<= 5"
  row "the same: peak MiB" "$(peak_mib "swept-$v")" "<= 64"
done
