# shellcheck shell=bash
# exsa align beside minimap2 on long reads and assemblies: simulated, real, and through Sniffles.

install_packages pbsim
unpack_data racon
long_queries() { "$PYTHON" "$ROOT/scripts/benchmarks/long_queries.py" "$@"; }

# simulate_long KIND REFERENCE NAME NUMBER...: makes NAME.fa and NAME.npz, unless they are there.
simulate_long() { [[ -e $3.npz ]] || long_queries "$1" "$2.fa" "${@:3}"; }

# compare_long SET REFERENCE PRESET LEAST_SPEED: SET.fa beside minimap2, with stored indexes.
compare_long() {
  local run ours theirs
  [[ -e $2.$3.mmi ]] || minimap2 -x "$3" -d "$2.$3.mmi" "$2.fa" 2>/dev/null
  for ((run = 0; run < RUNS; run++)); do
    measure "$1-minimap2" minimap2 -c -x "$3" -t 2 "$2.$3.mmi" "$1.fa" >minimap2.paf 2>/dev/null
    measure "$1-exsa" "$EXSA" align --quiet -t 2 -m 4G "$2.exsa" "$1.fa" -o exsa.paf
    measure "$1-32M" "$EXSA" align --quiet -t 2 -m 32M "$2.exsa" "$1.fa" -o 32M.paf
  done
  agree "$1 in 32M" exsa.paf 32M.paf
  read -ra ours < <(long_queries score "$1" <exsa.paf)
  read -ra theirs < <(long_queries score "$1" <minimap2.paf)
  rm {exsa,minimap2,32M}.paf
  row "$1 on $2: percent right at MAPQ 30, less minimap2's" "$(calculate "${ours[0]} - ${theirs[0]}")" \
    ">= -0.2" "${ours[0]} and ${theirs[0]}"
  row "the same: percent wrong, less minimap2's" "$(calculate "${ours[1]} - ${theirs[1]}")" \
    "<= 0.05" "${ours[1]} and ${theirs[1]}"
  row "the same: alignments over minimap2's" "$(calculate "${ours[2]} / ${theirs[2]}")" "<= 3" \
    "${ours[2]} and ${theirs[2]}"
  ratio_row "the same: speed over $3" "$1-minimap2" "$1-exsa" ">= $4"
  ratio_row "the same in 32M" "$1-minimap2" "$1-32M" "> 1"
  row "the same in 32M: peak MiB" "$(peak_mib "$1-32M")" "<= 32" "minimap2 has $(peak_mib "$1-minimap2")"
}

# matching_row WHAT REFERENCE.fa.gz QUERIES PRESET: the matching bases of primary alignments.
matching_row() {
  matching_bases() { awk '/tp:A:[PI]/ { bases += $10 } END { print bases }'; }
  local ours theirs
  index_of real "$2"
  ours=$("$EXSA" align --quiet real.exsa "$3" --format paf | matching_bases)
  theirs=$(minimap2 -c -x "$4" -t 2 "$2" "$3" 2>/dev/null | matching_bases)
  row "$1: matching bases in percent of $4's" "$(calculate "100 * $ours / $theirs")" ">= 99" \
    "$ours and $theirs"
}

# f1_of COMMAND...: that of Sniffles on the SAM that the command prints.
f1_of() {
  "$@" 2>/dev/null | samtools sort -l 1 -o calls.bam
  samtools index calls.bam
  rm -f calls.vcf
  sniffles --input calls.bam --vcf calls.vcf --threads 2 >/dev/null
  long_queries f1 donor <calls.vcf
  rm calls.bam*
}

# satellite_seconds LENGTH: the processor time for a satellite against a relative of it.
satellite_seconds() {
  repeat_of "$(first_bytes 171 bases_of "$BACTERIA/S.Aureus/references/COL.fasta.gz")" "$1" >unit.fa
  long_queries reads unit.fa satellite 1 0.02 1 1000000000
  long_queries reads satellite.fa relative 2 0.002 1 1000000000
  index_of satellite satellite.fa
  measure "satellite-$1" "$EXSA" align --quiet -t 2 -m 256M satellite.exsa relative.fa -o /dev/null --format paf
  cpu_seconds "satellite-$1"
}

once chrX.fa zcat "$CHROMOSOME_X"
index_of chrX "$CHROMOSOME_X"
simulate_long reads chrX noisy 1 0.08 5000 10000
compare_long noisy chrX map-ont 2
simulate_long reads chrX accurate 1 0.003 5000 15000
compare_long accurate chrX map-hifi 5
for set in "0.001 asm5 8" "0.01 asm10 5" "0.1 asm20 2"; do
  read -r rate preset speed <<<"$set"
  simulate_long assembly chrX "assembly-$rate" 1 "$rate"
  compare_long "assembly-$rate" chrX "$preset" "$speed"
done

# Six million bases without an N.
samtools faidx chrX.fa X:20000001-26000000 | sed '1s/.*/>part/' >part.fa
index_of part part.fa
if [[ ! -e pbsim.npz ]]; then
  pbsim --data-type CLR --model_qc /usr/share/pbsim/models/model_qc_clr --depth 4 --seed 1 \
    --accuracy-mean 0.87 --length-mean 8000 --prefix pbsim part.fa &>/dev/null
  mv pbsim_0001.fastq pbsim.fa
  long_queries pbsim part.fa pbsim <pbsim_0001.maf
  rm pbsim_0001.*
fi
compare_long pbsim part map-ont 2

simulate_long variants part donor 1
simulate_long reads donor donor-reads 1 0.05 10000 12000
ours=$(f1_of "$EXSA" align -t 2 part.exsa donor-reads.fa)
theirs=$(f1_of minimap2 -ax map-ont -t 2 part.fa donor-reads.fa)
row "structural variants through Sniffles: F1, less minimap2's" \
  "$(awk "BEGIN { printf \"%.4f\", $ours - $theirs }")" ">= -0.01" "$ours and $theirs"

for species in "$BACTERIA"/*/references; do
  strains=("$species"/*.gz)
  for query in "${strains[1]}" "$species"/../*contigs*.gz; do
    matching_row "$(basename "$query" .fasta.gz) on $(basename "${strains[0]}" .fasta.gz)" \
      "${strains[0]}" "$query" asm20
  done
done
RACON=$(dirname "$(find "$DATA/racon" -name 'sample_reads.fastq*')")
matching_row "real reads of phage lambda" "$RACON"/sample_reference.fasta* "$RACON"/sample_reads.fastq* map-ont

small=$(satellite_seconds 2000000)
large=$(satellite_seconds 8000000)
row "a satellite of 8 million bases: processor time over that of 2 million" \
  "$(calculate "$large / $small")" "<= 6" "$large s and $small s"
