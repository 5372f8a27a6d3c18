#include "search/reads/read_source.h"

#include <fmt/format.h>

#include <utility>

#include "exsa/error.h"
#include "formats/sam_encoder.h"
#include "search/reads/batch_pipeline.h"
#include "search/reads/hit.h"
#include "util/user_text.h"

namespace exsa {
namespace {

static_assert(kLongestRead <= std::uint64_t{1} << Hit::kOffsetBits);

QueryReader open_reads(const std::filesystem::path& path, const MatchOptions& options,
                       const Workspace& workspace) {
  return {path,
          Alphabet::dna,
          {.warn = options.warn,
           .read_ahead = workspace.threads() > 1,
           .decoder_memory = decoder_share_of(workspace.memory_limit())},
          kLongestRead};
}

void drop_mate_number(std::string& name) {
  if (name.size() > 2 && (name.ends_with("/1") || name.ends_with("/2"))) {
    name.resize(name.size() - 2);
  }
}

}  // namespace

ReadSource::ReadSource(const MatchOptions& options, Workspace& workspace)
    : options_(options),
      reads_(open_reads(options.reads, options, workspace)),
      should_warn_of_names_(options.warn) {
  if (!options.mates.empty()) mates_.emplace(open_reads(options.mates, options, workspace));
  // The budget leaves room for the buffers of one reader.
  lease_ = MemoryLease(workspace.memory(),
                       reads_.decoder_memory() + (mates_ ? kMiB + mates_->decoder_memory() : 0));
  has_unused_query_ = reads_.next(query_);
  is_paired_ = mates_ || options.interleaved || query_.mate != Mate::none;
}

bool ReadSource::read(ReadBatch& batch) {
  if (!std::exchange(has_unused_query_, false) && !reads_.next(query_)) {
    if (!mates_ || !mates_->next_record()) return false;
    throw InputError(
        fmt::format("{}: it has no mate, as {} ends after {} reads; give files of equal length",
                    mates_->place(), options_.reads.string(), pairs_));
  }
  if (is_paired_) drop_mate_number(query_.name);
  add(reads_, batch);
  if (is_paired_) read_mate(batch);
  return true;
}

void ReadSource::read_mate(ReadBatch& batch) {
  const Mate first = query_.mate;
  if (!mate_reader().next(query_)) {
    throw InputError(
        mates_ ? fmt::format(
                     "{}: it has no mate, as {} ends after {} reads; give files of equal length",
                     reads_.place(), options_.mates.string(), pairs_)
               : fmt::format("{}: it has no mate, as the file ends there; give whole pairs",
                             reads_.place()));
  }
  drop_mate_number(query_.name);
  const std::string_view name = batch[batch.size() - 1].name;
  const bool is_told_by_flags = !mates_ && (!options_.interleaved || first != Mate::none);
  if (is_told_by_flags &&
      (first != Mate::first || query_.mate != Mate::second || query_.name != name)) {
    throw InputError(
        fmt::format("{}: it is not the second mate of the read before it; group the pairs with "
                    "samtools sort -n",
                    reads_.place()));
  }
  if (query_.name != name) {
    if (std::exchange(should_warn_of_names_, false)) {
      options_.warn(
          fmt::format("{}: its mate is named {}; pairs get the first mate's name, so check that "
                      "the reads are in step",
                      mate_reader().place(), in_quotes(name)));
    }
    query_.name = name;
  }
  add(mate_reader(), batch);
  ++pairs_;
}

void ReadSource::add(const QueryReader& reader, ReadBatch& batch) {
  if (const auto fault = sam_read_name_fault(query_.name)) {
    throw InputError(fmt::format("{}: {}; rename the read", reader.place(), *fault));
  }
  batch.add({query_.name, query_.sequence, query_.qualities});
  if (query_.sequence.size() > kLongQuery) query_.free_letters();
}

}  // namespace exsa
