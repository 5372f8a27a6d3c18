# shellcheck shell=bash
# Other indexers on the corpus, once each. After the topic `build`, it also draws time-memory.svg.

install_packages genometools gnuplot-nox
index_of corpus "${CORPUS[@]}"
once corpus.fa joined_corpus

# suffixerator orders breaks in another way, so the size and the greatest LCP are compared.
measure suffixerator gt suffixerator -dna -db corpus.fa -indexname gt -suf -lcp -dc 64 -memlimit 1GB
longest=$("$EXSA" repeats --quiet corpus.exsa | awk 'NR == 2 { print $2 }')
agree "suffixerator's arrays" <(grep -E '^(totallength|maxbranchdepth)=' gt.prj) <(
  printf 'totallength=%s\nmaxbranchdepth=%s\n' $(($(property corpus.exsa positions) - 1)) "$longest"
)
rm gt.*

# An FM index has no arrays to compare, but it must count the copies of an Alu piece alike.
measure bwa-index bwa index -p bwa-corpus corpus.fa &>/dev/null
alu=GCCTGTAATCCCAGCACTTTGGGAGGCCGAGG
agree "bwa's index" <("$EXSA" find --count corpus.exsa $alu | cut -f 2) <(
  printf '>alu\n%s\n' $alu | bwa fastmap bwa-corpus - 2>/dev/null | awk '$1 == "EM" { print $4 }'
)
rm bwa-corpus.* corpus.fa

row "corpus, GenomeTools \`suffixerator -dc 64\` in 1G: seconds" "$(seconds suffixerator)" "" \
  "$(peak_mib suffixerator) MiB"
row "corpus, \`bwa index\`: seconds" "$(seconds bwa-index)" "" "$(peak_mib bwa-index) MiB"

# point NAME LABEL: a line of the plot's data.
point() { echo "$(peak_mib "$1") $(seconds "$1") \"$2\""; }

[[ -e baseline.runs ]] || return 0
for budget in 32M 64M 256M 1G; do point $budget "-m $budget"; done >exsa.points
{
  point baseline "libdivsufsort + Kasai"
  point suffixerator suffixerator
  point bwa-index "bwa index"
} >peer.points
gnuplot <<'PLOT'
set terminal svg size 680,400 font "sans-serif,13" background "white"
set output "time-memory.svg"
set logscale xy
set xrange [16:10000]
set yrange [5:500]
set xtics (32, 64, 128, 256, 512, 1024, 2048, 4096) nomirror
set ytics (5, 10, 20, 50, 100, 200, 500) nomirror
set border 3
set grid linecolor "#dddddd" dashtype 1
set xlabel "Peak resident size (MiB)"
set ylabel "Seconds for 284 million positions"
set key top left reverse Left
plot "exsa.points" with linespoints linewidth 2 pointtype 7 linecolor "#0072b2" title "exsa, 2 threads", \
  "" using 1:2:3 every 2 with labels offset 0,1 notitle, \
  "" using 1:2:3 every 2::1 with labels offset 0,-1 notitle, \
  "peer.points" with points pointtype 5 linecolor "#d55e00" title "peers, 1 thread", \
  "" using 1:2:3 with labels offset 0,1 notitle
PLOT
