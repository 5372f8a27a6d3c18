# shellcheck shell=bash
# The bundle beside the plain program, and the Python module beside the command.

# A million patterns of 24 bases.
million_patterns() { first_lines 1000000 fold -w 24 <(bases_of "$CHROMOSOME_X" | tr -d N); }

from_python() {
  PYTHONPATH=$ROOT/build/python measure "$1" "$PYTHON" -W ignore "$ROOT/scripts/benchmarks/from_python.py" "${@:2}"
}

rm -rf bundle
mkdir bundle
"$ROOT/scripts/packaging/bundle" "$ROOT/build" bundle
tar -C bundle --strip-components=1 -xzf bundle/*.tar.gz
once million.txt million_patterns
index_of chrX "$CHROMOSOME_X"

for ((run = 0; run < RUNS; run++)); do
  rm -rf plain.exsa bundled.exsa
  measure plain "$EXSA" build --quiet -m 64M -t 2 -o plain.exsa "${CORPUS[@]}"
  mv plain.exsa/checksums plain.checksums
  rm -r plain.exsa
  measure bundled bundle/bin/exsa build --quiet -m 64M -t 2 -o bundled.exsa "${CORPUS[@]}"
  agree "the bundle's index" plain.checksums bundled.exsa/checksums
  measure command "$EXSA" find --quiet --count -m 4G -t 2 chrX.exsa -q million.txt >command.out
  from_python python-count count chrX.exsa million.txt >python.out
  cut -d ' ' -f 2 python.out >>python-call.runs
  agree "the occurrences of a million patterns" <(cut -d ' ' -f 1 python.out) \
    <(awk '{ sum += $2 } END { printf "%.0f\n", sum }' command.out)
  from_python python-hits hits chrX.exsa AAAA AATT ATTT TTAA TATA ATAT AAT ATT >hits.out
done

ratio_row "corpus in 64M: the bundle's time over the plain program's" bundled plain "<= 1.05"
row "the same: peak MiB" "$(peak_mib bundled)" "<= 64"
ratio_row "a million patterns: the time of Python's \`count\` over the command's" python-call command \
  "<= 1.5"
ratio_row "the same with starting Python and reading the file into a list" python-count command
row "a Python loop over $(cut -d ' ' -f 1 hits.out) hits in 64M: peak MiB" "$(peak_mib python-hits)" "<= 80" \
  "$(seconds python-hits) s"
rm -r bundle bundled.exsa {command,python,hits}.out
