# shellcheck shell=bash
# Patterns with mismatches beside seqkit; guides, primers and mappability beside their index's build.

# spread_sample COUNT REGEX: so many matches, from all over the corpus.
spread_sample() {
  joined_corpus | awk 'NR % 101 == 0 && !/^>/ { print toupper($0) }' | grep -oP "^$2" >sample
  awk -v step=$(($(wc -l <sample) / $1)) -v count="$1" 'NR % step == 0 && NR <= step * count' sample
  rm sample
}

sampled_patterns() { spread_sample 100 '[ACGT]{20}' | awk '{ print ">p" NR; print }'; }

sampled_guides() { spread_sample 1000 '[ACGT]{20}(?=[ACGT]GG)' | sed 's/$/NGG/'; }

# seqkit also lists sites with an ambiguity code, and a site once for each strand that it matches.
seqkit_sites() {
  awk -F '\t' 'NR > 1 && toupper($7) ~ /^[ACGT]+$/ { print $1, $5 - 1, $6, $2 }' seqkit.tsv |
    LC_ALL=C sort -u
}

# Without the genome's name, which seqkit does not know.
exsa_sites() { awk -F '\t' '{ sub(/.*#/, "", $1); print $1, $2, $3, $4 }' "$1" | LC_ALL=C sort -u; }

# timed_build NAME FASTA...
timed_build() {
  rm -rf "$1.exsa"
  measure "$1-built" "$EXSA" build --quiet -t 2 -o "$1.exsa" "${@:2}"
}

# in_both_budgets NAME COMMAND...: with ample memory into NAME.out, and then in 32M.
in_both_budgets() {
  measure "$1" "$EXSA" "${@:2}" --quiet -t 2 -m 4G -o "$1.out"
  measure "$1-32M" "$EXSA" "${@:2}" --quiet -t 2 -m 32M -o tight.out
  agree "$1 in 32M" "$1.out" tight.out
}

tight_row() {
  row "the same in 32M: peak MiB" "$(peak_mib "$1-32M")" "<= 32" "$(seconds "$1-32M") s"
}

once patterns.fa sampled_patterns
once guides.txt sampled_guides
for ((run = 0; run < RUNS; run++)); do
  timed_build corpus "${CORPUS[@]}"
  timed_build chrX "$CHROMOSOME_X"
  in_both_budgets patterns find corpus.exsa -v 2 -q patterns.fa
  in_both_budgets guides find corpus.exsa --iupac -v 4 --exact-end 3 -q guides.txt
  in_both_budgets products pcr corpus.exsa -v 3 GTGYCAGCMGCCGCGGTAA GGACTACNVGGGTWTCTAAT
  in_both_budgets track mappability chrX.exsa -k 100 -v 2
done

# It takes minutes, so it runs once.
measure seqkit seqkit locate -j 2 -i -m 2 -f patterns.fa -o seqkit.tsv "${CORPUS[@]}"
agree "sites with two mismatches" <(seqkit_sites) <(exsa_sites patterns.out)

ratio_row "100 patterns on the corpus, \`find -v 2\`: speed over seqkit's" seqkit patterns ">= 20"
tight_row patterns
ratio_row "1,000 guides on the corpus, \`-v 4 --exact-end 3\`: time over the build's" guides \
  corpus-built "<= 1"
tight_row guides
row "a 16S primer pair on the corpus, \`pcr -v 3\`: seconds" "$(seconds products)" "" \
  "$(wc -l <products.out) products"
tight_row products
ratio_row "chromosome X, \`mappability -k 100 -v 2\`: time over the build's" track chrX-built "<= 30"
tight_row track
rm {patterns,guides,products,track,tight}.out seqkit.tsv
