# Draws mapq.svg from the tables of score_alignments that align.sh leaves.
set terminal svg size 760,380 font "sans-serif,13" background "white"
set output "mapq.svg"
set multiplot layout 1,2
set logscale y
set yrange [0.8:20000]
set border 3
set xtics nomirror
set ytics nomirror
set grid linecolor "#dddddd" dashtype 1
set xlabel "Reads placed (%)"
set ylabel "Wrong reads of 500,000, plus 1"
set key top left reverse Left
do for [pairs in "usual divergent"] {
  set title pairs . " pairs"
  set xrange [(pairs eq "usual" ? 97 : 86):100]
  step = pairs eq "usual" ? 1 : 2
  set xtics step
  plot for [at = 1:3] pairs . "." . word("exsa bwa minimap2", at) . ".scores" using 2:($4 + 1) \
      with lines linewidth 2 dashtype at linecolor rgb word("#0072b2 #d55e00 #009e73", at) \
      title word("exsa 'bwa mem' minimap2", at), \
    for [at = 1:3] pairs . "." . word("exsa bwa minimap2", at) . ".scores" every ::30::30 \
      using 2:($4 + 1) with points pointtype 7 linecolor rgb word("#0072b2 #d55e00 #009e73", at) notitle
}
unset multiplot
