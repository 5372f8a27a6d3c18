# shellcheck shell=bash
# exsa align beside bwa mem on reads unlike those of wgsim: foreign pairs, odd libraries, split reads,
# tandem repeats, poly-A tails, and those of a second simulator. SEED (default 1) draws other reads.

install_packages art-nextgen-simulation-tools
seed=$((1000 * ${SEED:-1}))

# hard_reads GENOME COUNT KIND [NUMBER...]: with a new seed each time.
hard_reads() { "$PROGRAMS/hard_reads" $((++seed)) "${@:2}" <"$1.fa"; }

# align_set GENOME single|pairs [EXSA_OPTION BWA_OPTION]: aligns set.fq, and scores all parts.
align_set() {
  local ours=("${@:3:1}") theirs=("${@:4:1}") aligner
  [[ $2 == single ]] || ours+=(--interleaved) theirs+=(-p)
  "$EXSA" align --quiet -t 2 -m 4G "${ours[@]}" "$1.exsa" set.fq >set.exsa.sam
  bwa mem -t 2 "${theirs[@]}" "$1.fa" set.fq >set.bwa.sam 2>/dev/null
  for aligner in exsa bwa; do
    "$PROGRAMS/score_alignments" parts <"set.$aligner.sam" >"set.$aligner.scores"
  done
}

# percent_with ALIGNER SAMTOOLS_OPTION...: of the reads.
percent_with() {
  calculate "100 * $(samtools view -c -F 0x900 "${@:2}" "set.$1.sam") / $(samtools view -c -F 0x900 "set.$1.sam")"
}

foreign_pairs() {
  local ours theirs
  hard_reads corpus 100000 foreign 150 160 280 >set.fq
  align_set corpus pairs
  ours=$(samtools view -c -F 0x904 set.exsa.sam)
  theirs=$(samtools view -c -F 0x904 set.bwa.sam)
  row "random pairs with overlapping mates on the corpus: placed in 10,000, less bwa mem's" \
    "$(calculate "($ours - $theirs) / 20")" "<= 1" "$ours and $theirs of 200,000 reads"
}

# library_rows WHAT GENOME: for the pairs in set.fq.
library_rows() {
  local ours theirs
  align_set "$2" pairs
  ours=$(percent_with exsa -f 2)
  theirs=$(percent_with bwa -f 2)
  row "$1: percent proper, less bwa mem's" "$(calculate "$ours - $theirs")" ">= -1" "$ours and $theirs"
  calibration_row "the same" set
}

libraries() {
  {
    hard_reads pf 400 amplicons 400 200 200
    hard_reads pf 7500 fr 350 40
  } >set.fq
  library_rows "an amplicon, then pairs of 350" pf
  {
    hard_reads chrX 5000 foreign 150 200 400
    hard_reads chrX 5000 rf 3000 300
    hard_reads chrX 5000 fr 800 100
  } >set.fq
  library_rows "foreign pairs, then RF pairs of 3,000, then FR pairs of 800" chrX
  hard_reads pf 20000 amplicons 50 150 900 >set.fq
  library_rows "400 amplicons of 150 to 900 in turn" pf
  hard_reads chrX 20000 mixed 40 >set.fq
  library_rows "40% FR pairs among RF pairs" chrX
  hard_reads chrX 20000 fr 170 30 >set.fq
  library_rows "mates that overlap" chrX

  hard_reads chrX 20000 hi-c >set.fq
  align_set chrX pairs 2>set.log
  grep -q -- --hi-c set.log || die "Hi-C pairs drew no warning"
  calibration_row "Hi-C pairs without --hi-c" set
  align_set chrX pairs --hi-c -5SP
  calibration_row "the same with it" set
}

# split_rows WHAT GENOME COUNT KIND NUMBER...
split_rows() {
  local aligner ours theirs
  hard_reads "${@:2}" >set.fq
  align_set "$2" single
  for aligner in exsa bwa; do
    "$PROGRAMS/score_alignments" short-parts <"set.$aligner.sam" >"short.$aligner.scores"
  done
  ours=$(score short.exsa 20 3)
  theirs=$(score short.bwa 20 3)
  row "$1 on $2: short parts right at MAPQ 20, in percent of bwa mem's" \
    "$(calculate "100 * $ours / $theirs")" ">= 97" "$ours and $theirs in 100 reads"
  calibration_row "the same" set
}

# The score of each primary line, less 5 for each clip. bwa's AS may be that of a shorter alignment.
rescored() {
  samtools view -F 0x900 "set.$1.sam" | awk '{
    score = gaps = 0
    for (cigar = $6; match(cigar, /^[0-9]+/); cigar = substr(cigar, RLENGTH + 2)) {
      bases = substr(cigar, 1, RLENGTH); step = substr(cigar, RLENGTH + 1, 1)
      if (step == "M") score += bases
      if (step == "S") score -= 5
      if (step == "I" || step == "D") { score -= 6 + bases; gaps += bases }
    }
    print match($0, /\tNM:i:[0-9]+/) ? score - 5 * (substr($0, RSTART + 6, RLENGTH - 6) - gaps) : 0
  }'
}

# gap_rows WHAT GENOME COUNT KIND NUMBER...
gap_rows() {
  local below above
  hard_reads "${@:2}" >set.fq
  align_set "$2" single
  read -r below above < <(paste <(rescored exsa) <(rescored bwa) |
    awk '{ below += $1 <= $2 - 5; above += $1 >= $2 + 5 } END { print below, above }')
  row "$1 on $2: reads in 1,000 that score 5 below bwa mem" "$(calculate "1000 * $below / $3")" "<= 1" \
    "$below of $3, and $above score 5 above"
  calibration_row "the same" set
}

# art_rows GENOME PROFILE LENGTH MEAN DEVIATION: ART's errors follow the qualities of real runs.
art_rows() {
  local ours theirs
  art_illumina -q -na -sam -p -rs $((++seed)) -i "$1.fa" -ss "$2" -l "$3" -m "$4" -s "$5" -f 0.5 \
    -o art &>/dev/null
  # The true places go into the names, as wgsim writes them.
  awk -v OFS='\t' '/^@/ { print; next }
    { left = $4 < $8 ? $4 : $8; $1 = $3 "_" left "_" left + ($9 < 0 ? -$9 : $9) - 1 "_0_0_" int(pairs++ / 2); $6 = "*"; print }' \
    art.sam | samtools fastq - >set.fq 2>/dev/null
  rm art.sam art[12].fq
  library_rows "ART's $2 pairs of $3 bases on $1" "$1"
  ours=$(score set.exsa 30 3)
  theirs=$(score set.bwa 30 3)
  row "the same: percent right at MAPQ 30, less bwa mem's" "$(calculate "$ours - $theirs")" ">= -0.5" \
    "$ours and $theirs"
}

prepare_reference chrX "$CHROMOSOME_X"
prepare_reference pf "$EUKARYOTES/genome_1.fa.gz"
prepare_reference corpus "${CORPUS[@]}"

foreign_pairs
libraries
for genome in chrX pf; do
  split_rows "chimeras of 190 and 60 bases" $genome 5000 chimeras 190 60
  split_rows "chimeras of 420 and 80 bases" $genome 5000 chimeras 420 80
  split_rows "chimeras of 940 and 60 bases" $genome 3000 chimeras 940 60
  split_rows "150 bases with 45 inverted" $genome 3000 inversions 150 45
  gap_rows "150 bases across a changed tandem repeat" $genome 10000 tandem 150
  gap_rows "250 bases across a changed tandem repeat" $genome 10000 tandem 250
  gap_rows "860 bases with three deletions" $genome 2000 deletions 860 3
  hard_reads $genome 10000 poly-a 150 50 115 >set.fq
  align_set $genome single
  calibration_row "reads that end in 50 to 115 A's on $genome" set
done
art_rows chrX HS25 125 400 80
art_rows pf MSv3 250 550 120
rm set.* short.*
