#include "construct/lcp/irreducible_lcp.h"

#include <algorithm>
#include <mutex>

#include "extmem/distribute/range_sort.h"
#include "extmem/memory/plan.h"
#include "index/access/text_windows.h"
#include "text/text_reader.h"

namespace exsa {
namespace {

// Of two positions, the lesser, "near", lies in a window of the text that is held in memory. An
// item is `far | near | near_is_asked`, so the greater only moves forward.

Position near_of(Uint128 item) { return static_cast<std::uint64_t>(item) >> 1; }
bool is_near_asked(Uint128 item) { return (item & 1) != 0; }

struct LongestMatch {
  std::mutex mutex;
  std::uint64_t letters = 0;
};

class Comparer final : public RangeConsumer {
 public:
  /// A long match runs ahead of the sweep, which then comes back.
  static constexpr std::uint64_t kSweepCache = 512 * kKiB;
  static constexpr std::uint64_t kMemory = kSweepCache + 256 * kKiB + PairFile::Writer::kMemory;

  Comparer(const StoredIndex& index, std::uint64_t pair_count, PairFile& match_ends,
           LongestMatch& longest, MemoryBudget& budget)
      : coding_(index.shape()),
        far_(index.shape().text_length),
        window_(index.text(), budget, Caching::random(0)),
        sweep_(index.text(), budget,
               Caching::ascending(kSweepCache, index.file(Part::text).size(), pair_count)),
        match_ends_(match_ends, budget),
        longest_of_all_(longest) {}

  void consume(const SortedRange& range) override {
    constexpr std::size_t kAhead = 8;  // Enough prefetches to hide a miss.
    for (auto batch = range.next_batch(); !batch.empty(); batch = range.next_batch()) {
      for (std::size_t at = 0; at < batch.size(); ++at) {
        if (at + kAhead < batch.size()) window_.prefetch(near_of(batch[at + kAhead]));
        compare(batch[at]);
      }
    }
  }

  void finish() override {
    match_ends_.flush();
    const std::lock_guard lock(longest_of_all_.mutex);
    longest_of_all_.letters = std::max(longest_of_all_.letters, longest_);
  }

 private:
  void compare(Uint128 item) {
    const Position asked = is_near_asked(item) ? near_of(item) : Position{far_.of(item)};
    const std::uint64_t length = window_.common_prefix(near_of(item), sweep_, far_.of(item));
    const unsigned branch = (is_near_asked(item) ? window_ : sweep_).code(asked + length);
    match_ends_.push(asked, coding_.make(asked + length, branch));
    longest_ = std::max(longest_, length);
  }

  LcpPacking coding_;
  LeadingField far_;
  TextReader window_;
  TextReader sweep_;
  PairFile::Writer match_ends_;
  LongestMatch& longest_of_all_;
  std::uint64_t longest_ = 0;
};

}  // namespace

std::uint64_t compare_neighbours(const StoredIndex& draft, const PairFile& neighbours,
                                 std::uint64_t pass_items, PairFile& match_ends,
                                 Workspace& workspace, const Progress& progress) {
  if (neighbours.size() == 0) return 0;
  MemoryBudget& budget = workspace.memory();
  const MemoryPlan plan(workspace, {{"a window of the text", 3}, {"the sort of the pairs", 2}});
  const TextWindows windows(draft, budget, workspace.buffer_bytes(plan.first()));
  const Buffer<std::byte> room(budget, windows.memory(), Contents::any);
  const LeadingField far(draft.shape().text_length);
  LongestMatch longest;
  for (std::size_t number = 0; number < windows.count(); ++number) {
    const Span window = windows[number];
    const auto make_item = [&](std::uint64_t asked, std::uint64_t neighbour) {
      const std::uint64_t near = std::min(asked, neighbour);
      if (!window.contains(near)) return ~Uint128{0};
      return far.place(std::max(asked, neighbour)) | near << 1 | std::uint64_t{near == asked};
    };
    // A few pairs with long matches can be much work, so the sort is told of more pairs than there
    // are, which gives it more buckets and threads.
    const Slices slices = far.slices(1, neighbours.size() + draft.shape().text_length / 1024);
    RangeSort sort(neighbours.items(make_item, budget), slices, pass_items, workspace);
    const StoredIndex loaded = windows.load(number, room.bytes());
    sort.sort_all(
        {.memory = Comparer::kMemory,
         .make =
             [&] {
               return std::make_unique<Comparer>(loaded, neighbours.size() / windows.count(),
                                                 match_ends, longest, budget);
             }},
        part_of(progress, share(number, windows.count()), share(number + 1, windows.count())));
  }
  return longest.letters;
}

}  // namespace exsa
