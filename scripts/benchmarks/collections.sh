# shellcheck shell=bash
# Whole-index queries on 200 related strains, where nearly every suffix is in a large cluster.

declare -A queries=([distances]=distances [unique]='common --unique -l 20'
  [blocks]='common --unique -l 20 --blocks' [matrix]='common --matrix' [report]=report
  [presence]='kmers -k 21 --by-genome --min-count 400')
order=(distances unique blocks matrix report presence)

# query NAME MEMORY RUNS_NAME: runs it once, into NAME.MEMORY.
query() {
  local words
  read -ra words <<<"${queries[$1]}"
  measure "$3" "$EXSA" "${words[@]}" collection.exsa --quiet -m "$2" -t 2 -o "$1.$2"
}

# kmers_of FASTA...: the number of distinct canonical 21-mers in them, by jellyfish.
kmers_of() {
  jellyfish count -C -m 21 -s 10M -t 2 -o collection.jf "$@"
  jellyfish stats collection.jf | awk '$1 == "Distinct:" { print $2 }'
}

# counts_by_jellyfish GENOME GENOME: the first five columns of their row in `distances`.
counts_by_jellyfish() {
  local first second either
  first=$(kmers_of "strains/$1.fa")
  second=$(kmers_of "strains/$2.fa")
  either=$(kmers_of "strains/$1.fa" "strains/$2.fa")
  printf '%s\t%s\t%s\t%s\t%s\n' "$1" "$2" $((first + second - either)) "$first" "$second"
}

make_strains
for ((run = 0; run < RUNS; run++)); do
  rm -rf collection.exsa
  measure collection-build "$EXSA" build --quiet -m 256M -t 2 --both-strands -o collection.exsa \
    strains/*.fa
  for name in "${order[@]}"; do query "$name" 256M "collection-$name"; done
done

for name in "${order[@]}"; do
  query "$name" 32M collection-tight
  agree "${queries[$name]} in 32M" "$name.256M" "$name.32M"
done
for pair in 's0000 s0001' 's0002 s0150' 's0198 s0199'; do
  read -r one other <<<"$pair"
  agree "k-mers of $pair" <(counts_by_jellyfish "$one" "$other") \
    <(grep "^$one"$'\t'"$other" distances.256M | cut -f 1-5)
done

ratio_row "200 strains in 256M, \`distances\`: time over the build's" collection-distances \
  collection-build "<= 0.25"
for name in "${order[@]:1}"; do
  ratio_row "the same, \`${queries[$name]}\`" "collection-$name" collection-build
done
row "the same queries in 32M: peak MiB" "$(peak_mib collection-tight)" "<= 32"
rm -r collection.exsa collection.jf ./*.256M ./*.32M
