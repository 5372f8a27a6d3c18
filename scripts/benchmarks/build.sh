# shellcheck shell=bash
# The corpus: exsa under several limits, beside libdivsufsort and Kasai's algorithm in memory.

prepared_text() {
  joined_corpus | awk '/^>/ { if (NR > 1) print ""; next } { printf "%s", toupper($0) }
    END { print "" }' | tr -c ACGT '\0'
}

# build_corpus NAME OPTION...: a timed build, which must give the same index as the one in 64M.
build_corpus() {
  rm -rf "$1.exsa"
  measure "$1" "$EXSA" build --quiet -o "$1.exsa" "${@:2}" "${CORPUS[@]}"
  # Any two whole indexes of one input have the same pages.
  agree "index, $1" 64M.exsa/checksums "$1.exsa/checksums"
  "$EXSA" info "$1.exsa" >"$1.info"
  [[ $1 == 64M ]] || rm -r "$1.exsa"
}

once corpus.text prepared_text
positions=$(stat -c %s corpus.text)
for ((run = 0; run < RUNS; run++)); do
  rm -f baseline.sa baseline.lcp
  measure baseline "$PROGRAMS/baseline" build corpus.text baseline
  build_corpus 64M -m 64M -t 2
  build_corpus 32M -m 32M -t 2
  build_corpus 256M -m 256M -t 2
  build_corpus 1G -m 1G -t 2
  build_corpus one-thread -m 64M -t 1
  build_corpus direct -m 64M -t 2 --direct-io
  build_corpus small-disk -m 64M -t 2 --max-disk $((8 * positions))
done
"$PROGRAMS/baseline" canonical corpus.text baseline
for array in sa lcp; do
  agree "$array of the corpus" "baseline.$array" <("$EXSA" dump 64M.exsa $array --format u32)
done
measure verify "$EXSA" verify --quiet --full -m 64M -t 2 64M.exsa

row "baseline: peak MiB" "$(peak_mib baseline)" "" "$(seconds baseline) s"
ratio_row "corpus in 32M: time over the baseline's" 32M baseline
ratio_row "corpus in 64M: time over the baseline's" 64M baseline "<= 0.75"
ratio_row "corpus in 256M: time over the baseline's" 256M baseline "<= 0.6"
ratio_row "corpus in 1G: time over the baseline's" 1G baseline
ratio_row "corpus in 64M, \`--direct-io\`: time over the baseline's" direct baseline
ratio_row "the same over the time with the page cache" direct 64M "<= 1.2"
ratio_row "corpus in 64M: speed of 2 threads over 1" one-thread 64M ">= 1.85"
row "corpus in 32M: peak MiB" "$(peak_mib 32M)" "<= 32"
row "corpus in 64M: peak MiB" "$(peak_mib 64M)" "<= 64"
row "corpus in 256M: peak MiB" "$(peak_mib 256M)" "<= 256"
row "corpus in 1G: peak MiB" "$(peak_mib 1G)" "<= 1024"
row "corpus in 64M: bytes read and written a position" \
  "$(per_position 64M 'bytes_read|bytes_written')" "<= 60"
row "corpus in 64M: peak scratch a position" "$(per_position 64M peak_scratch_bytes)" "<= 20"
row "the same with \`--max-disk\`" "$(per_position small-disk peak_scratch_bytes)" "<= 8" \
  "$(seconds small-disk) s"
row "corpus: index bytes a position" "$(per_position 64M index_bytes)" "<= 7"
row "corpus, \`verify --full\` in 64M: peak MiB" "$(peak_mib verify)" "<= 64" "$(seconds verify) s"
rm -r 64M.exsa baseline.sa baseline.lcp
