# shellcheck shell=bash
# Passes over a whole index: beside the build, beside mummer and jellyfish, and within the budget.

# as_mummer QUERY_LENGTH: turns a table of unique matches of two records into mummer's columns.
as_mummer() {
  awk -v size="$1" '/^#/ { next } $1 != number { number = $1; start = $5 + 1; next }
    { print start, $7 == "+" ? $5 + 1 : size - $6 + 1, $2, $7 }' | sort
}

with_strand() {
  awk '/^>/ { strand = $NF == "Reverse" ? "-" : "+"; next } { print $1, $2, $3, strand }' | sort
}

# peaks NAME INDEX MEMORY QUERY...: runs each query once, with its output thrown away.
peaks() {
  local query words
  for query in "${@:4}"; do
    read -ra words <<<"$query"
    measure "$1" "$EXSA" "${words[@]}" "$2" --quiet -m "$3" -t 2 >/dev/null
  done
}

once DH1.fa zcat "$BACTERIA/E.Coli/references/DH1.fasta.gz"
once K12.fa zcat "$BACTERIA/E.Coli/references/MG1655-K12.fasta.gz"
for ((run = 0; run < RUNS; run++)); do
  rm -rf analysis-*.exsa
  measure analysis-build "$EXSA" build --quiet -m 64M -t 2 -o analysis-corpus.exsa "${CORPUS[@]}"
  peaks longest analysis-corpus.exsa 64M common
  peaks unique analysis-corpus.exsa 64M 'common --unique -l 30'
  peaks histogram analysis-corpus.exsa 64M 'kmers -k 21 --histogram'
  # shellcheck disable=SC2016  # The inner shell expands $0.
  measure ecoli-exsa bash -ec '"$0" build --quiet -t 2 --both-strands -o "$1" DH1.fa K12.fa
    "$0" common "$1" -t 2 --unique -l 30' "$EXSA" analysis-ecoli.exsa >ecoli.tsv
  measure ecoli-mummer mummer -mum -n -b -l 30 DH1.fa K12.fa >ecoli.mums 2>/dev/null
done

# mummer judges each strand apart, so it also lists matches that have a copy on the other strand.
size=$(bases_of "$BACTERIA/E.Coli/references/MG1655-K12.fasta.gz" | wc -c)
with_strand <ecoli.mums >ecoli.expected
as_mummer "$size" <ecoli.tsv >ecoli.found
[[ -s ecoli.found ]] || die "exsa found no unique match of the two E. coli"
agree "unique matches on both strands" ecoli.found <(comm -12 ecoli.found ecoli.expected)
index_of analysis-forward DH1.fa K12.fa
agree "unique matches on the forward strand" <(grep '+$' ecoli.expected) \
  <("$EXSA" common --quiet analysis-forward.exsa --unique -l 30 | as_mummer "$size")

for k in 12 21 40; do
  jellyfish count -C -m "$k" -s 10M -t 2 -o ecoli.jf DH1.fa K12.fa
  agree "spectrum of $k-mers" <(jellyfish histo ecoli.jf) \
    <("$EXSA" kmers analysis-ecoli.exsa -k "$k" --histogram)
done

any_index=(repeats 'repeats --supermaximal -l 100' 'kmers -k 31' 'mappability -k 50'
  'mappability --shortest-unique' substrings 'substrings --occurrences 2'
  'substrings --good-letters AT --max-bad 3' 'tree --max-depth 8')
peaks all-corpus analysis-corpus.exsa 64M "${any_index[@]}" 'repeats -l 100' 'common --profile' \
  'common --matrix' 'common --min-genomes 2 -l 30'
once polyA.fa repeat_of A 70000000
index_of analysis-run polyA.fa
peaks all-run analysis-run.exsa 32M "${any_index[@]}" 'repeats -l 1 --max-count 100' tree
cat longest.runs unique.runs histogram.runs >>all-corpus.runs

ratio_row "corpus in 64M, \`common\`: time over the build's" longest analysis-build "<= 0.25"
ratio_row "the same, \`common --unique -l 30\`" unique analysis-build "<= 0.25"
ratio_row "the same, \`kmers -k 21 --histogram\`" histogram analysis-build "<= 0.25"
ratio_row "two E. coli, both strands: build and multi-MUMs, time over mummer's" \
  ecoli-exsa ecoli-mummer "< 1"
row "whole-index queries on the corpus in 64M: peak MiB" "$(peak_mib all-corpus)" "<= 64"
row "whole-index queries on 70 million A's in 32M: peak MiB" "$(peak_mib all-run)" "<= 32"
rm -r analysis-*.exsa ecoli.jf
