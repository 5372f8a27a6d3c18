#include "construct/sample/naming.h"

#include <array>

#include "extmem/range_sort.h"

namespace exsa {
namespace {

constexpr std::size_t kNamingStep = 1024;

class SampleNamer final : public RangeConsumer {
 public:
  SampleNamer(const NamingJob& job, Scatter& names, NameCounts& counts, MemoryBudget& budget)
      : job_(job),
        counts_(counts),
        namer_(names, names.writer_memory()),
        partings_(job.key_partings, 1, budget) {}

  void consume(const SortedRange& range) override {
    partings_.move_to(range.ranks.begin);
    range.for_each_step(kNamingStep, std::bind_front(&SampleNamer::name, this));
  }

  void finish() override {
    namer_.finish(counts_);
    partings_.flush();
  }

 private:
  void name(Uint128 previous, std::span<const Uint128> items) {
    const ItemLayout layout = job_.layout;
    std::array<std::uint8_t, kNamingStep> partings;
    job_.coding.part_keys(layout, previous, items, partings.data());
    const std::uint64_t first_rank = partings_.index();
    for (std::size_t at = 0; at < items.size(); previous = items[at++]) {
      const std::uint64_t tie = layout.tie(items[at]);
      if (PartingCoding::is_tied(partings[at]) && tie == layout.tie(previous)) {
        namer_.add_to_group(layout.position(items[at]));
      } else {
        namer_.begin_group(layout.position(items[at]), first_rank + at,
                           tie <= layout.key_letters());
      }
    }
    partings_.append_bytes(std::as_bytes(std::span(partings).first(items.size())));
  }

  const NamingJob& job_;
  NameCounts& counts_;
  Namer namer_;
  IntegerWriter partings_;
};

}  // namespace

NameCounts name_samples(const NamingJob& job, Workspace& workspace, const Progress& progress) {
  MemoryBudget& budget = workspace.memory();
  NameCounts counts{.length = job.samples.rank_count, .limit = job.samples.rank_count};
  Scatter names(workspace, counts.length, Scatter::kDrainShare.of(budget.available()));
  RangeSort(job.samples, job.slices, job.pass_items, workspace)
      .sort_all({.memory = names.writer_memory() + IntegerWriter::kMemory,
                 .make = [&] { return std::make_unique<SampleNamer>(job, names, counts, budget); }},
                part_of(progress, 0, 0.9));
  write_names(names, counts, nullptr, job.names, budget);
  return counts;
}

}  // namespace exsa
