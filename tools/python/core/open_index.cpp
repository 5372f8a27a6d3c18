#include "open_index.h"

#include <array>
#include <utility>

#include "exsa/arrays.h"
#include "exsa/common.h"
#include "exsa/info.h"
#include "exsa/kmers.h"
#include "exsa/mems.h"
#include "exsa/search.h"
#include "released_gil.h"

namespace exsa::python {
namespace {

/// Patterns or queries: a file, or else texts.
struct Sequences {
  Sequences(const Keywords& given, const char* name) : file(given.file(name)) {
    if (file.empty()) texts = given.texts(name);
  }

  std::filesystem::path file;
  std::vector<std::string> texts;
};

std::string_view strand(bool reverse) { return reverse ? "-" : "+"; }

FindOptions find_options(const Keywords& given) {
  return {.forward_only = given.flag("forward_only"),
          .iupac = given.flag("iupac"),
          .max_hits = given.number("max_hits", 1).value_or(kAllHits),
          .mismatches = static_cast<unsigned>(
              given.number("mismatches", 0, kMostPatternMismatches).value_or(0)),
          .exact_start = given.number("exact_start").value_or(0),
          .exact_end = given.number("exact_end").value_or(0)};
}

auto occurrence_rows(IndexReader& reader, BackgroundCall& call) {
  return [&](const Occurrence& place) {
    call.yield({place.match, place.length, reader.genome_name(place.genome),
                reader.record_name(place.record), place.start, place.start + place.length,
                strand(place.reverse)});
  };
}

}  // namespace

OpenIndex::OpenIndex(const py::object& directory, const py::dict& resources)
    : resources_(effective_resources(Keywords(resources).resources())),
      index_(path_of(directory)) {}

OpenIndex::Stream OpenIndex::start(Query query) const {
  return Stream(new BackgroundCall(
      resources_,
      [index = index_, own = std::move(query)](const Resources& resources, BackgroundCall& call) {
        IndexReader reader(index, resources);
        own(reader, resources, call);
      }));
}

std::string_view OpenIndex::alphabet() const {
  return std::array{"dna", "protein", "text"}.at(static_cast<std::size_t>(index_.alphabet()));
}

OpenIndex::Stream OpenIndex::genomes() const {
  return start([](IndexReader& reader, const Resources&, BackgroundCall& call) {
    for (std::uint64_t number = 0; number < reader.index().genome_count(); ++number) {
      const GenomeInfo genome = reader.genome(number);
      call.yield({genome.name, genome.length});
    }
  });
}

OpenIndex::Stream OpenIndex::records() const {
  return start([](IndexReader& reader, const Resources&, BackgroundCall& call) {
    for (std::uint64_t record = 0; record < reader.index().record_count(); ++record) {
      call.yield({reader.record_name(record), reader.genome_name(reader.genome_of(record)),
                  reader.record_length(record), reader.record_offset(record)});
    }
  });
}

py::str OpenIndex::extract(const py::kwargs& options) const {
  const Keywords given(options);
  const std::string name = bytes_of(given["record"], "record");
  const std::uint64_t begin = given.number("start").value_or(0);
  const std::optional end = given.number("end");
  std::string letters;
  {
    // This is too quick to be worth a thread.
    const ReleasedGil released;
    const std::uint64_t record = index_.find_record(name);
    letters = index_.extract(record, begin, end ? *end : index_.record(record).length);
  }
  return text_of(letters);
}

py::buffer OpenIndex::array(const py::kwargs& options) const {
  const Keywords given(options);
  const auto which = given.choice<IndexArray>("array", {"sa", "lcp"});
  const std::uint64_t size = array_size(index_, which);
  const std::uint64_t begin = given.number("begin", 0, size).value_or(0);
  const std::uint64_t end = given.number("end", begin, size).value_or(size);
  // Through the buffer protocol, the module works with any version of NumPy.
  py::buffer values = py::module_::import("numpy").attr("empty")(end - begin, "uint64");
  const py::buffer_info room = values.request(true);
  run_interruptibly(resources_, [&](const Resources& resources) {
    read_array(index_, which, begin, {static_cast<std::uint64_t*>(room.ptr), end - begin},
               resources);
  });
  return values;
}

OpenIndex::Stream OpenIndex::find(const py::kwargs& options) const {
  const Keywords given(options);
  return start([rules = find_options(given), patterns = Sequences(given, "patterns")](
                   IndexReader& reader, const Resources& resources, BackgroundCall& call) {
    const auto add = [&](const Named<PatternHit>& named) {
      const PatternHit& hit = named.result;
      call.yield({named.query_name, reader.record_name(hit.record), hit.start,
                  hit.start + named.query_length, strand(hit.reverse),
                  std::uint64_t{hit.mismatches}});
    };
    find_named(reader.index(), {patterns.texts, patterns.file}, rules, add, resources);
  });
}

py::list OpenIndex::count(const py::kwargs& options) const {
  const Keywords given(options);
  const FindOptions rules = find_options(given);
  const Sequences patterns(given, "patterns");
  std::vector<std::uint64_t> counts;
  run_interruptibly(resources_, [&](const Resources& resources) {
    const auto add = [&](const Named<std::uint64_t>& named) { counts.push_back(named.result); };
    count_named(index_, {patterns.texts, patterns.file}, rules, add, resources);
  });
  py::list numbers;
  for (const std::uint64_t number : counts) numbers.append(number);
  return numbers;
}

OpenIndex::Stream OpenIndex::mems(const py::kwargs& options) const {
  const Keywords given(options);
  const MemOptions rules{
      .kind = given.choice<MemKind>("kind", {"mem", "mum", "smem", "mumreference"}),
      .min_length = given.number("min_length", 1).value_or(MemOptions().min_length),
      .forward_only = given.flag("forward_only")};
  return start([rules, queries = Sequences(given, "queries")](
                   IndexReader& reader, const Resources& resources, BackgroundCall& call) {
    const auto add = [&](const Named<Mem>& named) {
      const Mem& mem = named.result;
      call.yield({mem.query, named.query_name, mem.query_start, mem.query_start + mem.length,
                  reader.record_name(mem.record), mem.start, mem.start + mem.length,
                  strand(mem.reverse), mem.length});
    };
    if (!queries.file.empty()) {
      return find_named_mems(reader.index(), queries.file, rules, add, resources);
    }
    const std::vector<std::string_view> views(queries.texts.begin(), queries.texts.end());
    const auto add_unnamed = [&](const Mem& mem) { add({.result = mem}); };
    find_mems(reader.index(), views, rules, add_unnamed, resources);
  });
}

OpenIndex::Stream OpenIndex::common(const py::kwargs& options) const {
  const Keywords given(options);
  const CommonOptions rules{.genomes = given.texts("genomes"),
                            .absent_from = given.texts("absent_from"),
                            .unique = given.flag("unique"),
                            .min_genomes = given.number("min_genomes", 2),
                            .min_length = given.number("min_length", 1)};
  return start([rules](IndexReader& reader, const Resources& resources, BackgroundCall& call) {
    find_common(reader.index(), rules, occurrence_rows(reader, call), resources);
  });
}

OpenIndex::Stream OpenIndex::repeats(const py::kwargs& options) const {
  const Keywords given(options);
  const RepeatOptions rules{.min_length = given.number("min_length", 1),
                            .supermaximal = given.flag("supermaximal"),
                            .min_count = given.number("min_count", 2).value_or(2),
                            .max_count = given.number("max_count", 2)};
  return start([rules](IndexReader& reader, const Resources& resources, BackgroundCall& call) {
    find_repeats(reader.index(), rules, occurrence_rows(reader, call), resources);
  });
}

OpenIndex::Stream OpenIndex::kmers(const py::kwargs& options) const {
  const Keywords given(options);
  const KmerOptions rules{.k = given.number("k", 1).value_or(0),
                          .min_count = given.number("min_count", 1).value_or(1),
                          .max_count = given.number("max_count", 1)};
  return start([rules](IndexReader& reader, const Resources& resources, BackgroundCall& call) {
    const auto add = [&](const Kmer& kmer) { call.yield({kmer.letters, kmer.count}); };
    list_kmers(reader.index(), rules, add, resources);
  });
}

}  // namespace exsa::python
