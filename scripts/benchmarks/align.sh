# shellcheck shell=bash
# exsa align beside bwa mem and minimap2: accuracy, speed, real reads and variant calls. It also
# draws mapq.svg.

install_packages gnuplot-nox
unpack_data gasic-examples
BEES=$DATA/gasic-examples/usr/share/doc/gasic/examples

# simulate NAME FASTA WGSIM_OPTION...: makes NAME_1.fq and NAME_2.fq, unless they are there.
simulate() {
  [[ -e $1_2.fq ]] && return
  wgsim "${@:3}" "$2" "$1_1.fq" "$1.draft" &>/dev/null
  mv "$1.draft" "$1_2.fq"
}

# align_both NAME REFERENCE READS...: timed runs, into NAME.exsa.sam and NAME.bwa.sam.
align_both() {
  measure "$1-bwa" bwa mem -t 2 "$2.fa" "${@:3}" >"$1.bwa.sam" 2>/dev/null
  "$EXSA" align --quiet -t 2 -m 4G "$2.exsa" "${@:3}" >"$1.exsa.sam"
}

# lead_row WHAT SET QUALITY COLUMN REQUIREMENT: exsa's score less that of bwa mem.
lead_row() {
  local ours theirs
  ours=$(score "$2.exsa" "$3" "$4")
  theirs=$(score "$2.bwa" "$3" "$4")
  row "$1" "$(calculate "$ours - $theirs")" "$5" \
    "$ours and $theirs; minimap2 has $(score "$2.minimap2" "$3" "$4")"
}

# compare_on_chromosome SET LEAST_LEAD LEAST_SPEED WGSIM_OPTION...
compare_on_chromosome() {
  local aligner reads=("$1"_{1,2}.fq)
  simulate "$1" chrX.fa -N 250000 -R 0.15 "${@:4}"
  align_both "$1" chrX "${reads[@]}"
  for ((run = 0; run < RUNS; run++)); do
    rm -f "$1".{exsa,minimap2}.sam
    measure "$1-minimap2" minimap2 -ax sr -t 2 chrX.mmi "${reads[@]}" >"$1.minimap2.sam" 2>/dev/null
    measure "$1-exsa" "$EXSA" align --quiet -t 2 -m 4G chrX.exsa "${reads[@]}" >"$1.exsa.sam"
  done
  measure "$1-32M" "$EXSA" align --quiet -t 2 -m 32M chrX.exsa "${reads[@]}" >"$1.32M.sam"
  agree "$1 pairs in 32M" <(grep -v '^@PG' "$1.exsa.sam") <(grep -v '^@PG' "$1.32M.sam")
  for aligner in exsa bwa minimap2; do
    "$PROGRAMS/score_alignments" <"$1.$aligner.sam" >"$1.$aligner.scores"
  done
  rm "$1".*.sam

  lead_row "$1 pairs on chromosome X: percent right, less bwa mem's" "$1" 0 3 ">= $2"
  lead_row "the same at MAPQ 30" "$1" 30 3 ">= -0.5"
  lead_row "the same: wrong reads at MAPQ 30, less bwa mem's" "$1" 30 4 "<= 15"
  calibration_row "the same" "$1"
  ratio_row "the same: speed over minimap2's" "$1-minimap2" "$1-exsa" ">= $3"
  ratio_row "the same: speed over bwa mem's" "$1-bwa" "$1-exsa"
  row "the same in 32M: peak MiB" "$(peak_mib "$1-32M")" "<= 32" "$(seconds "$1-32M") s"
}

# placed_row WHAT NAME: of the reads that bwa mem places, the percentage that exsa places too.
placed_row() {
  flags() { samtools view -F 0x900 "$1" | cut -f 2; }
  local share
  share=$(paste <(flags "$2.exsa.sam") <(flags "$2.bwa.sam") |
    awk '$2 % 8 < 4 { theirs++; both += $1 % 8 < 4 } END { printf "%.2f\n", 100 * both / theirs }')
  row "$1: percent of the reads that bwa mem places" "$share" ">= 99" \
    "$(samtools view -c -F 0x904 "$2.exsa.sam") and $(samtools view -c -F 0x904 "$2.bwa.sam") in all"
  rm "$2".*.sam
}

# compare_on_strain SPECIES SAMPLE REFERENCE
compare_on_strain() {
  prepare_reference "$3" "$BACTERIA/$1/references/$3.fasta.gz"
  simulate "$2" "$BACTERIA/$1/references/$2.fasta.gz" -S 1 -N 20000 -1 150 -2 150 -e 0.005 -r 0
  align_both "$2" "$3" "$2"_{1,2}.fq
  placed_row "reads of $1 $2 on $3" "$2"
}

# mutations FASTA: a VCF with a variant in every 500 bases. One in five is an indel of up to 12.
mutations() {
  printf '##fileformat=VCFv4.2\n##contig=<ID=%s>\n' "$(cut -f 1 "$1.fai")"
  printf '#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n'
  grep -v '^>' "$1" | tr -d '\n' | fold -w 500 | awk -v OFS='\t' -v record="$(cut -f 1 "$1.fai")" '
    function pick(count) { return 1 + int(rand() * count) }
    BEGIN { srand(1) }
    /^[ACGT]*$/ && length() == 500 {
      at = pick(480); kind = pick(10); size = pick(pick(12)); old = new = substr($0, at, 1)
      if (kind == 1) old = substr($0, at, 1 + size)
      if (kind == 2) while (size--) new = new substr("ACGT", pick(4), 1)
      while (new == old) new = substr("ACGT", pick(4), 1)
      print record, 500 * (NR - 1) + at, ".", old, new, ".", ".", "."
    }'
}

# variants_in VCF TYPE: its snps or indels, one a line, in a form that can be compared.
variants_in() {
  bcftools norm -f COL.fa -m - "$1" 2>/dev/null | bcftools view -H -v "$2" | cut -f 2,4,5 | sort -u
}

# f1_of ALIGNER TYPE
f1_of() {
  sort <(variants_in truth.vcf.gz "$2") <(variants_in "$1.vcf" "$2") | uniq -c |
    awk '{ all += $1; shared += $1 == 2 } END { printf "%.4f\n", 2 * shared / all }'
}

compare_variant_calls() {
  local aligner type ours theirs
  samtools faidx COL.fa
  mutations COL.fa | bgzip >truth.vcf.gz
  bcftools index -f truth.vcf.gz
  bcftools consensus -f COL.fa truth.vcf.gz >mutant.fa 2>/dev/null
  simulate mutant mutant.fa -S 2 -N $((30 * $(cut -f 2 COL.fa.fai) / 300)) -1 150 -2 150 -e 0.01 -r 0
  align_both mutant COL mutant_{1,2}.fq
  for aligner in exsa bwa; do
    samtools sort -u "mutant.$aligner.sam" | bcftools mpileup -Ou -f COL.fa - 2>/dev/null |
      bcftools call --ploidy 1 -mv -o "$aligner.vcf"
  done
  rm mutant.*.sam
  for type in snps indels; do
    ours=$(f1_of exsa $type)
    theirs=$(f1_of bwa $type)
    row "30-fold reads of a mutated S. aureus: F1 of $type, less bwa mem's" \
      "$(awk "BEGIN { printf \"%.4f\", $ours - $theirs }")" ">= -0.002" "$ours and $theirs"
  done
}

prepare_reference chrX "$CHROMOSOME_X"
[[ -e chrX.mmi ]] || minimap2 -x sr -d chrX.mmi chrX.fa 2>/dev/null
compare_on_chromosome usual -0.05 2.5 -S 11 -1 150 -2 150 -e 0.005 -r 0.001
compare_on_chromosome divergent -0.15 1.2 -S 12 -1 100 -2 100 -e 0.02 -r 0.02

compare_on_strain H.Pylori G27 SJM180
compare_on_strain S.Aureus N315 COL
prepare_reference viruses "$BEES"/genomes/{dwv,vdv1}.fasta.gz
align_both bees viruses "$BEES/reads/SRR059298_subset.fastq.gz"
placed_row "real reads of 72 bases on two bee viruses" bees
compare_variant_calls

gnuplot "$ROOT/scripts/benchmarks/mapq.gnuplot"
