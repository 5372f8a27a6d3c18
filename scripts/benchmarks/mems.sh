# shellcheck shell=bash
# Maximal exact matches beside mummer and bwa, and the two ways to search for a pattern.

# The matches in mummer's format, each with its block's header, in one order.
sorted_matches() { awk '/^>/ { block = $0 } { print block, $0 }' "$1" | sort; }

# Reads of 100 bases that tile a genome.
tiles_of() { bases_of "$1" | fold -w 100 | awk '{ print ">r" NR; print }'; }

bwa_intervals() { awk '$1 == "SQ" { name = $2 } $1 == "EM" { print name, $2, $3 }' "$1" | sort -u; }
paf_intervals() { awk '{ print $1, $3, $4 }' "$1" | sort -u; }

references=$BACTERIA/E.Coli/references
once dh1.fa zcat "$references/DH1.fasta.gz"
once k12.fa zcat "$references/MG1655-K12.fasta.gz"
once tiles.fa tiles_of "$references/MG1655-K12.fasta.gz"
[[ -e dh1.fa.sa ]] || bwa index dh1.fa 2>/dev/null

for ((run = 0; run < RUNS; run++)); do
  rm -rf dh1.exsa
  measure dh1 "$EXSA" build --quiet -t 2 -o dh1.exsa dh1.fa
  measure maxmatch-mummer mummer -maxmatch -n -b -l 20 dh1.fa k12.fa >mummer.mem 2>/dev/null
  measure mum-mummer mummer -mum -n -b -l 20 dh1.fa k12.fa >mummer.mum 2>/dev/null
  for kind in mem mum; do
    measure $kind "$EXSA" mems dh1.exsa k12.fa -t 2 --kind $kind --format mummer >exsa.$kind
  done
  measure fastmap bwa fastmap -l 17 dh1.fa tiles.fa >bwa.smem 2>/dev/null
  measure smem "$EXSA" mems dh1.exsa tiles.fa -t 2 --kind smem -l 17 >exsa.smem
done
for kind in mem mum; do
  agree "${kind}s of E. coli" <(sorted_matches mummer.$kind) <(sorted_matches exsa.$kind)
done
agree "SMEMs of E. coli" <(bwa_intervals bwa.smem) <(paf_intervals exsa.smem)

# mummer indexes its reference on every run, so the build counts too.
mummer_row() {
  row "two E. coli, build and \`mems --kind $1\`: time over \`mummer -$2\`'s" \
    "$(calculate "($(seconds dh1) + $(seconds "$1")) / $(seconds "$2-mummer")")" "< 1" \
    "$(seconds dh1) s + $(seconds "$1") s and $(seconds "$2-mummer") s"
}
mummer_row mem maxmatch
mummer_row mum mum
ratio_row "E. coli reads, \`mems --kind smem\`: time over \`bwa fastmap\`'s" smem fastmap "< 1"

index_of chrX "$CHROMOSOME_X"
measure self "$EXSA" mems chrX.exsa "$CHROMOSOME_X" -t 2 --kind mum >/dev/null
row "chromosome X against itself, \`mems --kind mum\`: seconds" "$(seconds self)"

index_of corpus "${CORPUS[@]}"
measure ample "$EXSA" mems corpus.exsa k12.fa -t 2 >ample.paf
measure tight "$EXSA" mems corpus.exsa k12.fa -t 2 -m 64M >tight.paf
agree "MEMs in 64M" ample.paf tight.paf
row "E. coli on the corpus, \`mems\` in 64M: peak MiB" "$(peak_mib tight)" "<= 64"
ratio_row "the same: time over that with ample memory" tight ample

"$PROGRAMS/search_methods" chrX.exsa >methods
while IFS=$'\t' read -r method time; do
  row "a million patterns on chromosome X, $method search: seconds" "$time"
done <methods
rm mummer.{mem,mum} exsa.{mem,mum,smem} bwa.smem {ample,tight}.paf methods
