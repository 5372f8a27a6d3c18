# shellcheck shell=bash
# The build with much memory, many threads, a slow disk, many strains and many breaks.
# OTHER_EXSA names another exsa program, such as an earlier release, to time beside this one.

# timed_build NAME PROGRAM ARGUMENT...: keeps the build's `info` and its checksums under NAME.
timed_build() {
  rm -rf scaling.exsa
  measure "$1" "$2" build --quiet -o scaling.exsa "${@:3}"
  "$EXSA" info scaling.exsa >"$1.info"
  cp scaling.exsa/checksums "$1.checksums"
}

# both_builds NAME ARGUMENT...: by this program, and by the other if there is one.
both_builds() {
  timed_build "$1" "$EXSA" "${@:2}"
  [[ -n ${OTHER_EXSA:-} ]] || return 0
  timed_build "other-$1" "$OTHER_EXSA" "${@:2}"
  agree "the two programs' index, $1" "$1.checksums" "other-$1.checksums"
}

# cost_rows WHAT NAME MOST_BYTES MIB
cost_rows() {
  row "$1: bytes read and written a position" "$(per_position "$2" 'bytes_read|bytes_written')" \
    "<= $3" "$(seconds "$2") s"
  row "the same: peak MiB" "$(peak_mib "$2")" "<= $4"
  [[ -n ${OTHER_EXSA:-} ]] || return 0
  ratio_row "the same: speed over the other program's" "other-$2" "$2"
  row "the same outside the kernel" "$(calculate "$(user_seconds "other-$2") / $(user_seconds "$2")")"
}

# One base in 25 becomes N.
masked_text() {
  echo '>masked'
  tail -c 20000000 <(bases_of "$CHROMOSOME_X") | fold -w 25 | sed 's/.$/N/'
}

once masked.fa masked_text
for ((run = 0; run < RUNS; run++)); do
  both_builds tight -m 64M -t 2 "${CORPUS[@]}"
  both_builds ample -m 8G -t 2 "${CORPUS[@]}"
  timed_build two-threads "$EXSA" -m 2G -t 2 "${CORPUS[@]}"
  timed_build many-threads "$EXSA" -m 2G -t 64 "${CORPUS[@]}"
  timed_build masked "$EXSA" -m 32M -t 2 masked.fa
done
rm -r scaling.exsa
read -r locks awaited waiting < <(LD_PRELOAD=$PROGRAMS/liblock_waits.so \
  "$EXSA" build --quiet -o scaling.exsa -m 2G -t 64 "${CORPUS[@]}" 2>&1)
LD_PRELOAD=$PROGRAMS/libslow_disk.so timed_build slow "$EXSA" -m 64M -t 2 "${CORPUS[@]}"
for name in ample two-threads many-threads slow; do
  agree "the index, $name" tight.checksums $name.checksums
done

cost_rows "corpus in 64M" tight 60 64
cost_rows "corpus in 8G" ample 25 8192
OTHER_EXSA='' cost_rows "an N every 25 bases in 32M" masked 120 32
row "corpus in 2G: CPU with 64 threads over that with 2" \
  "$(calculate "$(cpu_seconds many-threads) / $(cpu_seconds two-threads)")" "<= 1.15" \
  "$(cpu_seconds many-threads) s and $(cpu_seconds two-threads) s"
# Of so many threads, all but one must be waiting whenever one of two cores is idle.
if (($(nproc) == 2)); then
  row "the same with 64: share of the time in which at most one can run" \
    "$(calculate "2 - $(cpu_seconds many-threads) / $(seconds many-threads)")"
fi
row "the same: share of the threads' time spent waiting for locks" \
  "$(calculate "$waiting / 64 / $(seconds many-threads)")" "" "$waiting s, for $awaited of $locks locks"
transfers=$(calculate "$(awk '$1 == "scratch_bytes_moved" { print $2 }' slow.info) / 200e6")
row "corpus in 64M, scratch at 200 MB/s: time over that of the transfers" \
  "$(calculate "$(seconds slow) / $transfers")" "<= 1.25" \
  "$(seconds slow) s and $transfers s; $(grep stxxl_share slow.info | tr '\t' ' ')"

# Each of these takes minutes, so they run once.
make_strains
both_builds strains -m 256M -t 2 --both-strands strains/*.fa
cost_rows "200 strains in 256M" strains 75 256
rm -r scaling.exsa
