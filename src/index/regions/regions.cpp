#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <optional>
#include <utility>
#include <vector>

#include "exsa/error.h"
#include "exsa/records.h"
#include "extmem/memory/plan.h"
#include "index/reader_memory.h"
#include "index/regions/region_batch.h"
#include "io/file/input_file.h"
#include "io/table/bed_reader.h"
#include "text/region.h"
#include "util/setting.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::string_view kRegionPhase = "extract";
/// For the caches while a RegionBatch goes through the index in order.
constexpr std::uint64_t kBatchCacheBytes = 768 * kKiB;

/// What `samtools faidx --reverse-complement` adds to a name.
std::string with_strand(std::string name, bool reverse) {
  if (reverse) name += "/rc";
  return name;
}

RecordRegion find_written_region(const std::string& written, bool reverse, Catalog& catalog,
                                 Monitor& monitor) {
  const Region region = parse_region(
      written, [&](std::string_view name) { return catalog.lookup_record(name).has_value(); });
  const std::uint64_t record = catalog.find_record(region.name);
  const std::uint64_t length = catalog.record(record).size();
  if (region.begin > 0 && region.begin >= length) {
    throw UsageError(fmt::format(
        "{} starts past the end of {}{}", written, region.name,
        length == 0 ? ", which is empty" : fmt::format("; give a start from 1 to {}", length)));
  }
  if (region.end != kAllOnes && region.end > length) {
    monitor.warning(fmt::format("{} is cut at {}, the end of the record", written, length));
  }
  std::string header = written;
  if (!is_one_word(region.name)) {
    header.replace(header.find(region.name), region.name.size(), catalog.one_word_name(record));
  }
  return {.name = with_strand(header, reverse),
          .record = record,
          .start = region.begin,
          .end = std::min(region.end, length),
          .reverse = reverse};
}

/// The bytes of the files that regions are read from.
std::uint64_t bytes_of_records_and_text(const StoredIndex& index) {
  std::uint64_t bytes = 0;
  for (const Part part : {Part::records, Part::record_names, Part::record_hashes, Part::sources,
                          Part::source_names, Part::text, Part::breaks, Part::break_directory}) {
    bytes += index.file(part).size();
  }
  return bytes;
}

/// Reads regions one by one, until the pages for that have cost more than a RegionBatch would.
class RegionFinder {
 public:
  RegionFinder(StoredIndex index, const RegionOptions& options, Workspace& workspace,
               const std::function<void(const RecordRegion&)>& visit)
      : index_(std::move(index)), options_(options), workspace_(workspace), visit_(visit) {
    index_.set_meter(bytes_read_);
    open_reader(MemoryPlan(workspace, {{"the caches", 7}, {"the rows", 1}}).first());
  }

  bool has_record(std::string_view name) {
    return reader_->catalog().lookup_record(name).has_value();
  }

  void visit_written_regions() {
    std::vector<RecordRegion> regions;
    regions.reserve(options_.regions.size());
    for (const std::string& written : options_.regions) {
      regions.push_back(
          find_written_region(written, options_.reverse, reader_->catalog(), workspace_.monitor()));
    }
    for (std::size_t at = 0; at < regions.size(); ++at) {
      workspace_.monitor().report(kRegionPhase,
                                  options_.bed.empty() ? share(at, regions.size()) : kUnknownShare);
      RecordRegion region = std::move(regions[at]);
      region.letters = reader_->read(region.record, {region.start, region.end}).letters;
      visit_(region);
    }
  }

  void visit_rows(BedReader& bed) {
    // A batch reads these files once. Caches that hold them whole read up to half as much again.
    const std::uint64_t cheap_bytes = bytes_of_records_and_text(index_) / 2 * 3 + kMiB;
    while (*bytes_read_ <= cheap_bytes + letters_) {
      const std::optional row = next_row(bed);
      if (!row) return;
      visit_row(*row, bed.table().line(), std::nullopt, bed);
    }
    open_reader(kBatchCacheBytes);
    for (bool has_more = true; has_more;) has_more = visit_batch(bed);
  }

 private:
  void open_reader(std::uint64_t cache_bytes) {
    reader_.emplace(index_, workspace_.memory(), cache_bytes, options_.max_letters);
  }

  std::optional<BedRow> next_row(BedReader& bed) {
    workspace_.monitor().report(kRegionPhase, kUnknownShare);
    const std::optional row = bed.next();
    if (row && row->reverse && index_.shape().alphabet != Alphabet::dna) {
      bed.table().refuse("only DNA has a reverse strand; keep only the first three columns");
    }
    return row;
  }

  /// Returns whether more rows may follow. As without batches, the rows before a bad one are
  /// visited.
  bool visit_batch(BedReader& bed) {
    RegionBatch batch(index_, *reader_, workspace_);
    std::exception_ptr bad_row;
    try {
      while (const std::optional row = next_row(bed)) {
        batch.add(*row, bed.table().line());
        if (batch.is_full()) break;
      }
    } catch (const InputError&) {
      bad_row = std::current_exception();
    }
    batch.finish([&](const BedRow& row, std::uint64_t line, std::optional<RegionContent> content) {
      workspace_.monitor().keep_reporting();
      visit_row(row, line, std::move(content), bed);
    });
    if (bad_row) std::rethrow_exception(bad_row);
    return batch.is_full();
  }

  void visit_row(const BedRow& row, std::uint64_t line, std::optional<RegionContent> content,
                 BedReader& bed) {
    if (!content) content = reader_->read(find_record(row, line, bed), {row.start, row.end});
    const std::uint64_t length = content->record_length;
    if (row.start >= length && row.end > length) {
      refuse(line, bed,
             fmt::format("the region starts past the end of {}, which has {} positions; check that "
                         "the file is for this assembly",
                         row.name, length));
    }
    if (row.end > length && !std::exchange(has_warned_of_cut_, true)) {
      workspace_.monitor().warning(
          at_line(line, "a region that runs past its record's end is cut there"));
    }
    letters_ += content->letters.size();
    const bool reverse = options_.reverse != row.reverse;
    const std::string_view name = is_one_word(row.name) ? row.name : content->one_word_name;
    visit_({.name = with_strand(fmt::format("{}:{}-{}", name, row.start + 1, row.end), reverse),
            .record = content->record,
            .start = row.start,
            .end = std::min(row.end, length),
            .reverse = reverse,
            .letters = std::move(content->letters)});
  }

  std::uint64_t find_record(const BedRow& row, std::uint64_t line, BedReader& bed) {
    try {
      return reader_->catalog().find_record(row.name);
    } catch (const UsageError& error) {
      refuse(line, bed, error.what());
    }
  }

  std::string at_line(std::uint64_t line, std::string_view text) const {
    return fmt::format("{}:{}: {}", input_label(options_.bed), line, text);
  }

  /// For its latest row, the table can also tell whether the file is damaged.
  [[noreturn]] void refuse(std::uint64_t line, BedReader& bed, std::string_view cause) const {
    if (line == bed.table().line()) bed.table().refuse(cause);
    throw InputError(at_line(line, cause));
  }

  StoredIndex index_;
  const RegionOptions& options_;
  Workspace& workspace_;
  const std::function<void(const RecordRegion&)>& visit_;
  DataFile::Meter bytes_read_ = std::make_shared<DataFile::Meter::element_type>(0);
  std::optional<RegionReader> reader_;
  std::uint64_t letters_ = 0;  ///< Of the rows so far.
  bool has_warned_of_cut_ = false;
};

}  // namespace

void find_regions(const Index& index, const RegionOptions& options,
                  const std::function<void(const RecordRegion&)>& visit,
                  const Resources& resources) {
  constexpr Setting kReverse{.field = "options.reverse", .flag = "--reverse"};
  if (options.reverse && index.alphabet() != Alphabet::dna) {
    throw UsageError(
        fmt::format("only DNA has a reverse complement, and this index is of {}; drop {}",
                    alphabet_name(index.alphabet()), kReverse.name()));
  }
  Workspace workspace(resources);
  Monitor& monitor = workspace.monitor();
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  const MemoryLease decoder(workspace.memory(), decoder_share_of(workspace.memory_limit()));
  RegionFinder finder(index.stored(), options, workspace, visit);
  finder.visit_written_regions();
  if (!options.bed.empty()) {
    BedReader bed(options.bed,
                  {.warn = [&](const std::string& oddity) { monitor.warning(oddity); },
                   .decoder_memory = decoder.bytes()},
                  [&](std::string_view name) { return finder.has_record(name); });
    finder.visit_rows(bed);
  }
  monitor.report(kRegionPhase, 1);
}

}  // namespace exsa
