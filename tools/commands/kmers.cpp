#include "exsa/kmers.h"

#include "analysis_options.h"
#include "commands.h"
#include "exsa/error.h"
#include "formats/analysis_tables.h"
#include "formats/letters.h"

namespace exsa::cli {
namespace {

void run_kmers(const Arguments& arguments) {
  if (!arguments.has("length")) throw UsageError("give -k K, the length of the k-mers");
  arguments.allow_one_of({"histogram", "by-genome"});
  const SpectrumOptions options{
      .k = arguments.required_number("length", 1),
      .min_count = min_count(arguments, 1),
      .max_count = max_count(arguments, 1),
      .highest = arguments.number("high", 1).value_or(SpectrumOptions().highest)};
  if (arguments.has("high") && !arguments.has("histogram")) {
    throw UsageError("--high shapes the histogram; add --histogram, or use --max-count instead");
  }
  const Index index(arguments.operands()[0]);
  const Resources resources = arguments.resources();
  IndexReader reader(index, resources);
  Output output(arguments.output());
  const KmerOptions listing{.k = options.k,
                            .min_count = options.min_count,
                            .max_count = options.max_count,
                            .max_letters = kLettersAtOnce};
  if (arguments.has("histogram")) {
    kmer_spectrum(index, options, spectrum_table(output), resources);
  } else if (arguments.has("by-genome")) {
    list_kmers_by_genome(index, listing, kmer_by_genome_table(reader, options.k, output),
                         resources);
  } else {
    list_kmers(index, listing, kmer_table(reader, options.k, output), resources);
  }
  output.commit();
  if (!arguments.has("by-genome")) note_missing_strand(arguments, index);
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
                  {"by-genome", "", "a column of counts for each genome"},
                  {"histogram", "", "the number of k-mers for each count, as jellyfish histo"},
                  {"high", "N", "the histogram pools counts above N (default 10000)"},
                  kMinCountOption,
                  kMaxCountOption,
                  kOutputOption},
      .run = run_kmers};
}

}  // namespace exsa::cli
