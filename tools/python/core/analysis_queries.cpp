// Queries that pass over the whole index.

#include "exsa/common.h"
#include "exsa/distances.h"
#include "exsa/kmers.h"
#include "exsa/mappability.h"
#include "exsa/repeats.h"
#include "exsa/substrings.h"
#include "exsa/tree.h"
#include "queries.h"

namespace exsa::python {
namespace {

auto occurrence_rows(const QueryContext& context) {
  return [&context](const Occurrence& place) {
    context.call.yield({place.match, place.length, context.reader.genome_name(place.genome),
                        context.reader.record_name(place.record), place.start,
                        place.start + place.length, strand(place.reverse)});
  };
}

auto track_rows(const QueryContext& context) {
  return [&context](const TrackRun& run) {
    context.call.yield({context.reader.record_name(run.record), run.start, run.end, run.value});
  };
}

Query common_query(const Keywords& given) {
  CommonOptions options;
  given.fill("genomes", options.genomes);
  given.fill("absent_from", options.absent_from);
  given.fill("unique", options.unique);
  given.fill("min_genomes", options.min_genomes);
  given.fill("min_length", options.min_length);
  return [options](const QueryContext& context) {
    find_common(context.index, options, occurrence_rows(context), context.resources);
  };
}

Query blocks_query(const Keywords& given) {
  BlockOptions options;
  given.fill("genomes", options.genomes);
  given.fill("absent_from", options.absent_from);
  given.fill("min_length", options.min_length);
  given.fill("max_gap", options.max_gap);
  return [options](const QueryContext& context) {
    find_blocks(context.index, options, occurrence_rows(context), context.resources);
  };
}

Query common_profile_query(const Keywords& given) {
  ProfileOptions options;
  given.fill("genomes", options.genomes);
  given.fill("absent_from", options.absent_from);
  given.fill("unique", options.unique);
  return [options](const QueryContext& context) {
    const auto add = [&](const ProfilePoint& point) {
      context.call.yield({point.genomes, point.length});
    };
    common_profile(context.index, options, add, context.resources);
  };
}

Query common_matrix_query(const Keywords& given) {
  MatrixOptions options;
  given.fill("genomes", options.genomes);
  return [options](const QueryContext& context) {
    const auto add = [&](const PairLength& pair) {
      context.call.yield({context.reader.genome_name(pair.first_genome),
                          context.reader.genome_name(pair.second_genome), pair.length});
    };
    common_matrix(context.index, options, add, context.resources);
  };
}

Query distances_query(const Keywords& given) {
  DistanceOptions options;
  given.fill("k", options.k);
  given.fill("genomes", options.genomes);
  given.fill("square", options.square);
  return [options](const QueryContext& context) {
    const auto add = [&](const PairDistance& pair) {
      context.call.yield({context.reader.genome_name(pair.first_genome),
                          context.reader.genome_name(pair.second_genome), pair.shared,
                          pair.first_kmers, pair.second_kmers, pair.jaccard, pair.distance});
    };
    find_distances(context.index, options, add, context.resources);
  };
}

Query repeats_query(const Keywords& given) {
  RepeatOptions options;
  given.fill("min_length", options.min_length);
  given.fill("supermaximal", options.supermaximal);
  given.fill("min_count", options.min_count);
  given.fill("max_count", options.max_count);
  return [options](const QueryContext& context) {
    find_repeats(context.index, options, occurrence_rows(context), context.resources);
  };
}

Query kmers_query(const Keywords& given) {
  KmerOptions options;
  given.fill("k", options.k);
  given.fill("min_count", options.min_count);
  given.fill("max_count", options.max_count);
  return [options](const QueryContext& context) {
    const auto add = [&](const Kmer& kmer) { context.call.yield({kmer.letters, kmer.count}); };
    list_kmers(context.index, options, add, context.resources);
  };
}

Query kmers_by_genome_query(const Keywords& given) {
  KmerOptions options;
  given.fill("k", options.k);
  given.fill("min_count", options.min_count);
  given.fill("max_count", options.max_count);
  return [options](const QueryContext& context) {
    const auto add = [&](const Kmer& kmer, std::span<const std::uint64_t> counts) {
      context.call.yield({kmer.letters, counts});
    };
    list_kmers_by_genome(context.index, options, add, context.resources);
  };
}

Query histogram_query(const Keywords& given) {
  SpectrumOptions options;
  given.fill("k", options.k);
  given.fill("min_count", options.min_count);
  given.fill("max_count", options.max_count);
  given.fill("highest", options.highest);
  return [options](const QueryContext& context) {
    const auto add = [&](const SpectrumPoint& point) {
      context.call.yield({point.count, point.kmers});
    };
    kmer_spectrum(context.index, options, add, context.resources);
  };
}

Query mappability_query(const Keywords& given) {
  MappabilityOptions options;
  given.fill("k", options.k);
  given.fill("mismatches", options.mismatches);
  return [options](const QueryContext& context) {
    kmer_count_track(context.index, options, track_rows(context), context.resources);
  };
}

Query shortest_unique_query(const Keywords& /*given*/) {
  return [](const QueryContext& context) {
    shortest_unique_track(context.index, track_rows(context), context.resources);
  };
}

Query substrings_query(const Keywords& given) {
  SubstringOptions options;
  given.fill("of", options.of);
  given.fill("occurrences", options.occurrences);
  given.fill("good_letters", options.good_letters);
  given.fill("max_bad", options.max_bad);
  given.fill("in_", options.in);
  return [options](const QueryContext& context) {
    const LargeCount count = count_substrings(context.index, options, context.resources);
    context.call.yield({count.high, count.low});
  };
}

Query tree_query(const Keywords& given) {
  TreeOptions options;
  given.fill("prefix", options.prefix);
  given.fill("max_depth", options.max_depth);
  given.fill("max_label", options.max_label);
  return [options](const QueryContext& context) {
    constexpr std::array<std::string_view, 4> kKinds{"root", "inner", "leaf", "cut"};
    const auto add = [&](const TreeNode& node) {
      context.call.yield({node.number, node.parent, kKinds.at(static_cast<std::size_t>(node.kind)),
                          node.depth, node.begin, node.end, node.label});
    };
    visit_tree(context.index, options, add, context.resources);
  };
}

}  // namespace

QueryMakers analysis_queries() {
  return {{"common", common_query},
          {"blocks", blocks_query},
          {"common_profile", common_profile_query},
          {"common_matrix", common_matrix_query},
          {"distances", distances_query},
          {"repeats", repeats_query},
          {"kmers", kmers_query},
          {"kmers_by_genome", kmers_by_genome_query},
          {"histogram", histogram_query},
          {"mappability", mappability_query},
          {"shortest_unique", shortest_unique_query},
          {"substrings", substrings_query},
          {"tree", tree_query}};
}

}  // namespace exsa::python
