#include "analysis/kmers.h"

#include "analysis/columns.h"
#include "analysis/spectrum.h"
#include "analysis_options.h"
#include "commands.h"
#include "exsa/error.h"

namespace exsa::cli {
namespace {

void write_kmers(const StoredIndex& index, const SpectrumQuery& query, Workspace& workspace,
                 Output& output) {
  TextReader text(index.text(), workspace.memory(), Caching::random(256 * kKiB));
  output.write("#kmer\tcount\n");
  list_kmers(index, query.k, query.counts, workspace, [&](const Kmer& kmer) {
    output.write(kmer.letters);
    write_letters(output, text, {kmer.position + kmer.letters.size(), kmer.position + query.k});
    write_columns(output, "", kmer.count);
    output.write("\n");
  });
}

void run_kmers(const Arguments& arguments) {
  if (!arguments.has("length")) throw UsageError("give -k K, the length of the k-mers");
  const SpectrumQuery query{
      .k = arguments.required_number("length", 1),
      .counts = count_range(arguments, 1),
      .highest = arguments.number("high", 1).value_or(SpectrumQuery().highest)};
  if (arguments.has("high") && !arguments.has("histogram")) {
    throw UsageError("--high shapes the histogram; add --histogram, or use --max-count");
  }
  const Index index(arguments.operands()[0]);
  Workspace workspace(arguments.resources());
  Output output(arguments.output());
  if (arguments.has("histogram")) {
    kmer_spectrum(index.stored(), query, workspace, [&](const SpectrumPoint& point) {
      output.print("{} {}\n", point.count, point.kmers);
    });
  } else {
    write_kmers(index.stored(), query, workspace, output);
  }
  output.commit();
  note_missing_strand(arguments, index);
}

}  // namespace

Command kmers_command() {
  return {
      .name = "kmers",
      .summary = "Count the k-mers, for any k",
      .operands = "INDEX -k K",
      .description =
          "Lists each k-mer and its count, in sorted order. On a both-strand index, a k-mer and\n"
          "its reverse complement are counted together, under the smaller of the two.",
      .example = "exsa kmers genome.exsa -k 21 --histogram",
      .options = {{"length,k", "K", "the length of the k-mers"},
                  {"histogram", "", "the number of k-mers for each count, as jellyfish histo"},
                  {"high", "N", "the histogram pools counts above N (default 10000)"},
                  kMinCountOption,
                  kMaxCountOption,
                  kOutputOption},
      .run = run_kmers};
}

}  // namespace exsa::cli
