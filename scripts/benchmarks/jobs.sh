# shellcheck shell=bash
# The corpus as a batch job: what a kill loses, and what shards leave to one machine.

build=("$EXSA" build --quiet -m 64M -t 2 -o job.exsa)
rm -rf job.exsa job.exsa.partial
index_of corpus "${CORPUS[@]}"

# A kill loses the work since the last checkpoint, so the longest wait for one is the worst case.
sync
echo "$EPOCHREALTIME" >moments
"${build[@]}" "${CORPUS[@]}" &
job=$!
while kill -0 $job 2>/dev/null; do
  stat -c %.3Y job.exsa.partial/current/checkpoint.json 2>/dev/null || true
  sleep 0.05
done >>moments
wait $job
echo "$EPOCHREALTIME" >>moments
read -r longest whole < <(awk 'NR == 1 { start = $1 } NR > 1 && $1 - last > gap { gap = $1 - last }
  { last = $1 } END { printf "%.2f %.2f\n", gap, last - start }' moments)
row "corpus: longest time without a checkpoint, over the build's" \
  "$(calculate "$longest / $whole")" "<= 0.25" "$longest s and $whole s"
rm -r job.exsa moments

"${build[@]}" "${CORPUS[@]}" &
job=$!
sleep "$(calculate "$whole / 2")"
start=$EPOCHREALTIME
kill -TERM $job
wait $job && die "the build ended before the signal"
row "SIGTERM halfway: seconds until it has ended" "$(calculate "$EPOCHREALTIME - $start")" "<= 5"
measure resumed "$EXSA" build --quiet -m 100M -t 2 -o job.exsa "${CORPUS[@]}"
agree "the resumed index" corpus.exsa/checksums job.exsa/checksums
row "the same: time of both runs over one whole build's" \
  "$(calculate "0.5 + $(seconds resumed) / $whole")" "<= 1.25"
rm -r job.exsa

measure prepare "${build[@]}" --stage prepare --shards 8 "${CORPUS[@]}"
for shard in {0..7}; do measure shard "${build[@]}" --stage sort --shard "$shard"; done
measure finish "${build[@]}" --stage finish
agree "the sharded index" corpus.exsa/checksums job.exsa/checksums
serial=$(calculate "$(seconds prepare) + $(seconds finish)")
row "corpus in 8 shards: share of \`prepare\` and \`finish\` in all the time" \
  "$(calculate "$serial / ($serial + 8 * $(seconds shard))")" "<= 0.25" \
  "$(seconds prepare) s, 8 × $(seconds shard) s and $(seconds finish) s"
cat prepare.runs shard.runs finish.runs >stages.runs
row "the same: peak MiB of any stage" "$(peak_mib stages)" "<= 64"
rm -r job.exsa
