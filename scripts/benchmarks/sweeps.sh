# shellcheck shell=bash
# Look-ups in the corpus with little memory, and reads of low complexity with ample memory.

# pieces_of COUNT LENGTH: pieces of chromosome X without N, one a line.
pieces_of() { first_lines "$1" awk 'NR % 100 == 0 && !/N/' <(bases_of "$CHROMOSOME_X" | fold -w "$2"); }

all_9_mers() { printf '%s\n' {A,C,G,T}{A,C,G,T}{A,C,G,T}{A,C,G,T}{A,C,G,T}{A,C,G,T}{A,C,G,T}{A,C,G,T}{A,C,G,T}; }

mutated_part() {
  first_bytes 15000000 bases_of "$CHROMOSOME_X" | tail -c 5000000 | "$PROGRAMS/mutate" 1 100 5000000
}

# Reads of 100 bases whose last 20 to 80 are A.
poly_a_reads() {
  pieces_of 2000 100 | awk 'BEGIN { srand(1); for (i = 0; i < 80; i++) tail = tail "A" }
    { size = 20 + int(rand() * 61); print ">r" NR; print substr($0, 1, 100 - size) substr(tail, 1, size) }'
}

# The simulated reads with 30 bases or more of a repeat whose unit has up to four.
microsatellite_reads() {
  paste - - - - <reads.fq |
    grep -P '\t[ACGT]*(([ACGT]{2})\2{14}|([ACGT]{3})\3{9}|([ACGT]{4})\4{7})[ACGT]*\t' | tr '\t' '\n'
}

# Reads that are all repeat, with one base in a hundred wrong.
pure_repeat_reads() {
  local unit
  for unit in AC AT AG AAT AAAG AGAT; do first_bytes 200000 repeated "$unit"; done |
    "$PROGRAMS/mutate" 1 100 100
}

chromosome_x_reads
once few.fq head -n 800000 reads.fq
once 9-mers all_9_mers
once mutated.fa mutated_part
once poly-a.fa poly_a_reads
once microsatellites.fq microsatellite_reads
once pure.fa pure_repeat_reads
index_of corpus "${CORPUS[@]}"

sweep_rows "corpus in 32M, \`match -v 2\` of 200,000 reads" 1.5 32 match corpus.exsa -v 2 few.fq
sweep_rows "\`find --count\` of all 9-mers" 1.5 32 find corpus.exsa --count -q 9-mers
sweep_rows "\`mems --kind mum\` of 5 million mutated bases" 4 32 mems corpus.exsa --kind mum mutated.fa
sweep_rows "\`mems --kind smem\` of 200,000 reads" 4 32 mems corpus.exsa --kind smem few.fq

for ((run = 0; run < RUNS; run++)); do
  measure plain "$EXSA" match corpus.exsa -v 2 -m 4G -t 2 --quiet few.fq >/dev/null
  measure poly-a "$EXSA" match corpus.exsa -v 2 -m 4G -t 2 --quiet poly-a.fa >/dev/null
done
row "2,000 reads with poly-A tails: CPU over that of 200,000 plain reads" \
  "$(calculate "$(cpu_seconds poly-a) / $(cpu_seconds plain)")" "<= 1" \
  "$(cpu_seconds poly-a) s and $(cpu_seconds plain) s"

for reads in microsatellites.fq pure.fa; do
  format=-q
  [[ $reads == *.fq ]] || format=-f
  for ((run = 0; run < RUNS; run++)); do
    measure "bowtie-$reads" bowtie --quiet --best -p 2 -v 2 -S $format -x chrX.bowtie $reads >bowtie.sam
    measure "exsa-$reads" "$EXSA" match chrX.exsa -v 2 -m 4G -t 2 --quiet $reads >exsa.sam
  done
  agree $reads <(best_mismatches bowtie.sam) <(best_mismatches exsa.sam)
  ratio_row "$reads on chromosome X, \`-v 2\`: time over bowtie's" "exsa-$reads" "bowtie-$reads" "<= 1"
done
rm bowtie.sam exsa.sam
