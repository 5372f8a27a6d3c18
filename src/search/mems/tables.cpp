#include "search/mems/tables.h"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <string>

#include "io/sequence/query_reader.h"
#include "search/mems/matching.h"

namespace exsa {
namespace {

/// Room for the numbers of one row.
using Numbers = std::array<char, 128>;

QuerySource source_of(const QueryFile& file, Alphabet alphabet, Workspace& workspace) {
  InputOptions options = file.options;
  options.decoder_memory = decoder_share_of(workspace.memory_limit());
  const auto reader =
      std::make_shared<QueryReader>(file.path, alphabet, options, kAllOnes, Headerless::one_record);
  const auto decoder = std::make_shared<MemoryLease>(workspace.memory(), reader->decoder_memory());
  return [reader, decoder](QueryBatch& batch) {
    if (!reader->next_record()) return false;
    batch.begin_query(reader->name());
    for (std::string_view piece; !(piece = reader->next_letters()).empty();) batch.append(piece);
    batch.end_query();
    return true;
  };
}

class MemWriter {
 public:
  MemWriter(const StoredIndex& index, MemFormat format, MemoryBudget& budget, Output& output)
      : format_(format), catalog_(index, budget, budget.available() / 12), output_(output) {
    // mummer names the record only if there are several, and pads the name to the longest.
    if (format != MemFormat::mummer || index.shape().record_count == 1) return;
    for (std::uint64_t record = 0; record < index.shape().record_count; ++record) {
      name_width_ = std::max(name_width_, catalog_.display_name(record).size());
    }
  }

  void begin(const QueryStrand& strand) {
    strand_ = strand;
    if (format_ != MemFormat::mummer) return;
    output_.print("> {}{}\n", strand.name, strand.reverse ? " Reverse" : "");
  }

  void add(const Mem& mem) {
    if (mem.record != record_) {
      record_ = mem.record;
      record_name_ = catalog_.display_name(record_);
      record_length_ = catalog_.record(record_).size();
    }
    format_ == MemFormat::paf ? write_paf(mem) : write_mummer(mem);
  }

 private:
  void write_paf(const Mem& mem) {
    Numbers row;
    output_.write(strand_.name);
    output_.write(
        {row.data(),
         fmt::format_to(row.data(), FMT_COMPILE("\t{}\t{}\t{}\t{}\t"), strand_.length,
                        mem.query_start, mem.query_start + mem.length, mem.reverse ? '-' : '+')});
    output_.write(record_name_);
    output_.write(
        {row.data(),
         fmt::format_to(row.data(), FMT_COMPILE("\t{}\t{}\t{}\t{}\t{}\t255\n"), record_length_,
                        mem.start, mem.start + mem.length, mem.length, mem.length)});
  }

  void write_mummer(const Mem& mem) {
    if (name_width_ > 0) {
      output_.print("  {}{:{}}", record_name_, "", name_width_ - record_name_.size() + 2);
    }
    const std::uint64_t along_strand =
        mem.reverse ? strand_.length - mem.query_start - mem.length : mem.query_start;
    output_.print("{:8}  {:8}  {:8}\n", mem.start + 1, along_strand + 1, mem.length);
  }

  MemFormat format_;
  Catalog catalog_;
  Output& output_;
  std::size_t name_width_ = 0;
  QueryStrand strand_{};
  std::uint64_t record_ = kAllOnes;
  std::string record_name_;
  std::uint64_t record_length_ = 0;
};

}  // namespace

void write_mems(const StoredIndex& index, const QueryFile& queries, const MemOptions& options,
                MemFormat format, Workspace& workspace, Output& output) {
  const QuerySource source = source_of(queries, index.shape().alphabet, workspace);
  MemWriter writer(index, format, workspace.memory(), output);
  match_queries(index, source, options, workspace,
                {.begin = [&](const QueryStrand& strand) { writer.begin(strand); },
                 .add = [&](const Mem& mem) { writer.add(mem); }});
}

void write_matching_statistics(const StoredIndex& index, const QueryFile& queries,
                               bool forward_only, Workspace& workspace, Output& output) {
  std::string_view name;
  const auto begin = [&](const QueryStrand& strand) { name = strand.name; };
  const auto add = [&](Span starts, std::uint64_t end) {
    Numbers row;
    for (std::uint64_t start = starts.begin; start < starts.end; ++start) {
      output.write(name);
      output.write({row.data(), fmt::format_to(row.data(), FMT_COMPILE("\t{}\t{}\n"), start,
                                               subtract_or_zero(end, start))});
    }
  };
  measure_queries(index, source_of(queries, index.shape().alphabet, workspace), forward_only,
                  workspace, {begin, add});
}

}  // namespace exsa
