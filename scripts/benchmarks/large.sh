# shellcheck shell=bash
# Ten times the corpus, the size of a human genome, once. It needs 45 GiB of free disk.

(($(df --output=avail -B 1G . | tail -n 1) >= 45)) || die "this needs 45 GiB free in $BENCH_DIR"

# copies COUNT: the corpus in shuffled records of 200,000 bases, with one base in 20 substituted.
copies() { bases_of "${CORPUS[@]}" | "$PROGRAMS/mutate" "$1" 20 200000; }

# Both inputs are plain FASTA, so neither pays for decompression.
once tenfold.fa copies 10
rm -rf tenfold.exsa single.exsa single
mkdir single
for file in "${CORPUS[@]}"; do zcat "$file" >"single/$(basename "$file" .gz)"; done
for ((run = 0; run < RUNS; run++)); do
  measure single "$EXSA" build --quiet -m 256M -t 2 -o single.exsa single/*
  positions=$(property single.exsa positions)
  rm -r single.exsa
done
measure tenfold "$EXSA" build --quiet -m 256M -t 2 -o tenfold.exsa tenfold.fa
measure tenfold-verify "$EXSA" verify --quiet --full -m 256M -t 2 tenfold.exsa
"$EXSA" info tenfold.exsa >tenfold.info

size=$(property tenfold.exsa positions)
row "ten times the corpus in 256M: time a base over the corpus's" \
  "$(calculate "$(seconds tenfold) / $size / ($(seconds single) / $positions)")" "<= 1.5" \
  "$(seconds tenfold) s and $(seconds single) s"
row "the same: peak MiB" "$(peak_mib tenfold)" "<= 256"
row "the same: bytes read and written a position" "$(calculate \
  "($(property tenfold.exsa bytes_read) + $(property tenfold.exsa bytes_written)) / $size")"
row "the same: peak scratch a position" \
  "$(calculate "$(property tenfold.exsa peak_scratch_bytes) / $size")"
row "the same, \`verify --full\`: peak MiB" "$(peak_mib tenfold-verify)" "<= 256" \
  "$(seconds tenfold-verify) s"
rm -r tenfold.exsa tenfold.fa single
