# shellcheck shell=bash
# Where the code has two mechanisms for one job, the second must be the faster.

index_of chrX "$CHROMOSOME_X"
for ((run = 0; run < RUNS; run++)); do "$PROGRAMS/second_ways" chrX.exsa; done >second-ways.times

# way_row WHAT NAME
way_row() {
  local second first
  second=$(awk -v name="$2" '$1 == name { print $2 }' second-ways.times | median)
  first=$(awk -v name="$2" '$1 == name { print $3 }' second-ways.times | median)
  row "$1" "$(calculate "$first / $second")" "> 1" "$second s and $first s"
}

way_row "512 MiB written and read: speed of ScratchStream over Spool" stream
way_row "33 million letters in 32M: speed of TextFetcher over TextSweep" fetcher
way_row "4 million seeds in memory: speed of BinarySearch over Lookups" search
