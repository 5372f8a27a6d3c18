# shellcheck shell=bash
# Ten times the corpus, the size of a human genome, once. It needs 45 GiB of free disk, and 16 GiB of
# memory to align reads with the index mapped.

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
measure tenfold-48 "$EXSA" build --quiet -m 256M -t 48 -o tenfold.exsa tenfold.fa
"$EXSA" info tenfold.exsa >tenfold-48.info
mv tenfold.exsa/checksums tenfold-48.checksums
rm -r tenfold.exsa
measure tenfold "$EXSA" build --quiet -m 256M -t 2 -o tenfold.exsa tenfold.fa
measure tenfold-verify "$EXSA" verify --quiet --full -m 256M -t 2 tenfold.exsa
"$EXSA" info tenfold.exsa >tenfold.info
agree "the index of 48 threads" tenfold-48.checksums tenfold.exsa/checksums

size=$(property tenfold.exsa positions)
row "ten times the corpus in 256M: time a base over the corpus's" \
  "$(calculate "$(seconds tenfold) / $size / ($(seconds single) / $positions)")" "<= 1.3" \
  "$(seconds tenfold) s and $(seconds single) s"
row "the same outside the kernel" \
  "$(calculate "$(user_seconds tenfold) / $size / ($(user_seconds single) / $positions)")"
row "the same: peak MiB" "$(peak_mib tenfold)" "<= 256"
moved=$(per_position tenfold 'bytes_read|bytes_written')
row "the same: bytes read and written a position" "$moved"
row "the same with 48 threads, over that" \
  "$(calculate "$(per_position tenfold-48 'bytes_read|bytes_written') / $moved")" "<= 1.2" \
  "$(peak_mib tenfold-48) MiB"
row "the same: peak scratch a position" "$(per_position tenfold peak_scratch_bytes)"
row "the same, \`verify --full\`: peak MiB" "$(peak_mib tenfold-verify)" "<= 256" \
  "$(seconds tenfold-verify) s"
rm -r single

for pairs in 250000 5000000; do
  wgsim -S 11 -N $pairs -1 100 -2 100 -e 0.01 -r 0 tenfold.fa first.fq second.fq &>/dev/null
  query=(match tenfold.exsa -v 2 -X 800 first.fq second.fq)
  RUNS=1 sweep_rows "the same in 64M, \`match -v 2\` of $pairs pairs" \
    $((pairs > 250000 ? 30 : 15))e-1 64 "${query[@]}"
  # dd asks the kernel to drop the files from the page cache.
  for file in tenfold.exsa/*; do dd if="$file" iflag=nocache count=0 status=none; done
  measure "cold-$pairs" "$EXSA" "${query[@]}" -t 2 -m 64M --quiet >/dev/null
  row "the same with a cold page cache: seconds" "$(seconds "cold-$pairs")"
done

wgsim -S 11 -N 1000000 -R 0.15 -1 150 -2 150 -e 0.005 -r 0.001 tenfold.fa first.fq second.fq &>/dev/null
for budget in 16G 256M; do
  measure align-$budget "$EXSA" align --quiet -m $budget -t 2 tenfold.exsa first.fq second.fq >$budget.sam
done
agree "aligned pairs in 256M" <(grep -v '^@PG' 16G.sam) <(grep -v '^@PG' 256M.sam)
ratio_row "the same, \`align\` of a million usual pairs: time in 256M over that in 16G" \
  align-256M align-16G "<= 4"
row "the same: peak MiB" "$(peak_mib align-256M)" "<= 256"
rm first.fq second.fq {16G,256M}.sam

# relative_row NAME MIB: aligns a relative of NAME.fa that differs in one base in 100.
relative_row() {
  grep -v '^>' "$1.fa" | tr -d '\n' | "$PROGRAMS/mutate" 1 100 5000000 >relative.fa
  measure "$1-relative" "$EXSA" align --quiet -m "$2M" -t 2 "$1.exsa" relative.fa -o relative.paf
  nanoseconds=$(calculate "$(seconds "$1-relative") * 1e9 / $(stat -c %s relative.fa)")
  row "a relative of $1 against it in $2M: peak MiB" "$(peak_mib "$1-relative")" "<= $2" \
    "$nanoseconds ns a base; $(awk '{ bases += $10 } END { printf "%.0f", bases }' relative.paf) bases match"
  rm relative.fa relative.paf
}
once chrX.fa zcat "$CHROMOSOME_X"
index_of chrX "$CHROMOSOME_X"
relative_row chrX 32
small=$nanoseconds
relative_row tenfold 256
row "the same: time a base over chromosome X's" "$(calculate "$nanoseconds / $small")" "<= 2"
rm -r tenfold.exsa tenfold.fa
