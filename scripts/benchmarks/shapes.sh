# shellcheck shell=bash
# Texts that are hard for suffix sorters, beside chromosome X, which has the same length.

ancestor() { first_bytes "$1" bases_of "$BACTERIA/E.Coli/references/DH1.fasta.gz"; }
# Each strain has one substitution in 2,000, so any two differ by 0.1%.
strains() { ancestor 2000000 | "$PROGRAMS/mutate" 35 2000 2000000; }

once chrX.fa zcat "$CHROMOSOME_X"
once strains.fa strains
once polyA.fa repeat_of A 70000000
once satellite.fa repeat_of "$(ancestor 171)" 70000000

shapes=(chrX strains polyA satellite)
for ((run = 0; run < RUNS; run++)); do
  for shape in "${shapes[@]}"; do
    rm -rf "shape-$shape.exsa"
    measure "$shape" "$EXSA" build --quiet -m 32M -t 2 -o "shape-$shape.exsa" "$shape.fa"
  done
done
for shape in "${shapes[@]}"; do "$EXSA" verify --quiet --full -m 32M "shape-$shape.exsa"; done

ratio_row "35 strains in 32M: time over chromosome X's" strains chrX "<= 2.5"
row "35 strains: index bytes a position" "$(calculate \
  "$(property shape-strains.exsa index_bytes) / $(property shape-strains.exsa positions)")" "<= 10"
ratio_row "70 million A's in 32M: time over chromosome X's" polyA chrX "<= 8"
ratio_row "171-base satellite in 32M: time over chromosome X's" satellite chrX "<= 8"
cat "${shapes[@]/%/.runs}" >shapes.runs
row "these four in 32M: peak MiB" "$(peak_mib shapes)" "<= 32"
rm -r shape-*.exsa
