#include "construct/sample/naming.h"

#include <array>

#include "extmem/distribute/range_sort.h"

namespace exsa {
namespace {

constexpr std::size_t kNamingStep = 1024;  ///< These items stay in the first cache.

class SampleNamer final : public RangeConsumer {
 public:
  SampleNamer(const NamingJob& job, Scatter& names, NameCounts& counts, MemoryBudget& budget)
      : job_(job),
        counts_(counts),
        namer_(names, names.writer_memory()),
        packed_lcps_(job.key_lcps, 1, budget) {}

  void consume(const SortedRange& range) override {
    packed_lcps_.move_to(range.ranks.begin);
    range.for_each_step(kNamingStep, std::bind_front(&SampleNamer::name, this));
  }

  void finish() override {
    namer_.finish(counts_);
    packed_lcps_.flush();
  }

 private:
  void name(Uint128 previous, std::span<const Uint128> items) {
    const ItemLayout layout = job_.layout;
    std::array<std::uint8_t, kNamingStep> packed_lcps;
    job_.coding.part_keys(layout, previous, items, packed_lcps.data());
    const std::uint64_t first_rank = packed_lcps_.index();
    for (std::size_t at = 0; at < items.size(); previous = items[at++]) {
      const std::uint64_t tie = layout.tie(items[at]);
      if (LcpPacking::is_tied(packed_lcps[at]) && tie == layout.tie(previous)) {
        namer_.add_to_group(layout.position(items[at]));
      } else {
        namer_.begin_group(layout.position(items[at]), first_rank + at,
                           tie <= layout.key_letters());
      }
    }
    packed_lcps_.append_bytes(std::as_bytes(std::span(packed_lcps).first(items.size())));
  }

  const NamingJob& job_;
  NameCounts& counts_;
  Namer namer_;
  IntegerWriter packed_lcps_;
};

}  // namespace

NameCounts name_samples(const NamingJob& job, Workspace& workspace, const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  NameCounts counts{.length = job.samples.rank_count, .limit = job.samples.rank_count};
  Scatter names(workspace, counts.length);
  RangeSort(job.samples, job.slices, job.pass_items, workspace)
      .sort_all({.memory = names.writer_memory() + IntegerWriter::kMemory,
                 .make = [&] { return std::make_unique<SampleNamer>(job, names, counts, budget); }},
                part_of(progress, 0, 0.9));
  write_names(names, counts, nullptr, job.names, budget);
  return counts;
}

}  // namespace exsa
