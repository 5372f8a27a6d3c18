// Queries that look patterns, primers or long sequences up.

#include "exsa/mems.h"
#include "exsa/pcr.h"
#include "queries.h"

namespace exsa::python {
namespace {

Query find_query(const Keywords& given) {
  return [options = find_options(given),
          patterns = Sequences(given, "patterns")](const QueryContext& context) {
    const auto add = [&](const Named<PatternHit>& named) {
      const PatternHit& hit = named.result;
      context.call.yield({named.query_name, context.reader.record_name(hit.record), hit.start,
                          hit.start + named.query_length, strand(hit.reverse),
                          std::uint64_t{hit.mismatches}});
    };
    find_named(context.index, {patterns.texts, patterns.file}, options, add, context.resources);
  };
}

Query count_by_genome_query(const Keywords& given) {
  return [options = find_options(given),
          patterns = Sequences(given, "patterns")](const QueryContext& context) {
    const auto add = [&](const Named<std::span<const std::uint64_t>>& named) {
      context.call.yield({named.query_name, named.result});
    };
    count_by_genome(context.index, {patterns.texts, patterns.file}, options, add,
                    context.resources);
  };
}

Query pcr_query(const Keywords& given) {
  PcrOptions options;
  given.fill("mismatches", options.mismatches);
  given.fill("exact_end", options.exact_end);
  given.fill("max_length", options.max_length);
  // The texts are each pair's name and its two primers.
  const Sequences primers(given, "primers");
  std::vector<PrimerPair> pairs;
  for (std::size_t at = 0; at < primers.texts.size(); at += 3) {
    pairs.push_back({primers.texts[at], primers.texts[at + 1], primers.texts[at + 2]});
  }
  return [options, primers, pairs](const QueryContext& context) {
    const auto add = [&](const Named<PcrProduct>& named) {
      const PcrProduct& product = named.result;
      context.call.yield({named.query_name, context.reader.record_name(product.record),
                          product.start, product.end, strand(product.reverse),
                          std::uint64_t{product.mismatches}});
    };
    find_products(context.index, {pairs, primers.file}, options, add, context.resources);
  };
}

Query mems_query(const Keywords& given) {
  MemOptions options;
  given.fill("min_length", options.min_length);
  given.fill("forward_only", options.forward_only);
  given.fill("kind", options.kind, kMemKindNames);
  return [options, queries = Sequences(given, "queries")](const QueryContext& context) {
    const auto add = [&](const Named<Mem>& named) {
      const Mem& mem = named.result;
      context.call.yield({mem.query, named.query_name, mem.query_start,
                          mem.query_start + mem.length, context.reader.record_name(mem.record),
                          mem.start, mem.start + mem.length, strand(mem.reverse), mem.length});
    };
    if (!queries.file.empty()) {
      return find_named_mems(context.index, queries.file, options, add, context.resources);
    }
    const auto add_unnamed = [&](const Mem& mem) { add({.result = mem}); };
    find_mems(context.index, queries.views(), options, add_unnamed, context.resources);
  };
}

Query matstat_query(const Keywords& given) {
  bool forward_only = false;
  given.fill("forward_only", forward_only);
  return [forward_only, queries = Sequences(given, "queries")](const QueryContext& context) {
    const auto add = [&](const Named<MatchingStatistic>& named) {
      const MatchingStatistic& statistic = named.result;
      context.call.yield({statistic.query, named.query_name, statistic.position, statistic.length});
    };
    if (!queries.file.empty()) {
      return find_named_matching_statistics(context.index, queries.file, forward_only, add,
                                            context.resources);
    }
    const auto add_unnamed = [&](const MatchingStatistic& statistic) {
      add({.result = statistic});
    };
    find_matching_statistics(context.index, queries.views(), forward_only, add_unnamed,
                             context.resources);
  };
}

}  // namespace

FindOptions find_options(const Keywords& given) {
  FindOptions options;
  given.fill("forward_only", options.forward_only);
  given.fill("iupac", options.iupac);
  given.fill("max_hits", options.max_hits);
  given.fill("mismatches", options.mismatches);
  given.fill("exact_start", options.exact_start);
  given.fill("exact_end", options.exact_end);
  return options;
}

QueryMakers search_queries() {
  return {{"find", find_query},
          {"count_by_genome", count_by_genome_query},
          {"pcr", pcr_query},
          {"mems", mems_query},
          {"matstat", matstat_query}};
}

}  // namespace exsa::python
