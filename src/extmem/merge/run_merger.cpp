#include "extmem/merge/run_merger.h"

#include <stxxl/bits/stream/sort_stream.h>

#include <algorithm>
#include <array>
#include <utility>

#include "extmem/merge/wide_integer.h"
#include "extmem/scratch/stxxl_file.h"

namespace exsa {
namespace {

using Runs = std::vector<std::unique_ptr<Run>>;

/// STXXL fixes the block size at compile time, so a merge chooses among these, in items.
constexpr std::array<std::uint64_t, 3> kBlockItems{kItemsPerTrigger, 8 * kKiB, 64 * kKiB};
/// Beside one block for each run: STXXL's output block, two to prefetch into, and the batch.
constexpr std::uint64_t kSpareBlocks = 4;

/// How a merge divides its memory.
struct MergeShape {
  std::size_t block_kind;
  std::uint64_t block_bytes;
  std::uint64_t table_bytes;  ///< STXXL keeps several entries in memory for each block on disk.
  std::uint64_t block_count;

  MergeShape(std::size_t kind, std::uint64_t memory, unsigned words, std::uint64_t items)
      : block_kind(kind),
        block_bytes(kBlockItems.at(kind) * words * sizeof(std::uint64_t)),
        table_bytes(divide_up(items, kBlockItems.at(kind)) * (3 * (16 + 8 * words) + 16)),
        block_count(subtract_or_zero(memory, table_bytes) / (block_bytes + kPageBytes)) {}
};

/// Middle-sized blocks; but large ones if the tables for those would take a third of the memory,
/// and small ones if only a few middle-sized ones fit.
MergeShape choose_shape(std::uint64_t memory, unsigned words, std::uint64_t items) {
  const MergeShape middle(1, memory, words, items);
  if (middle.table_bytes > memory / 3) return {2, memory, words, items};
  const MergeShape small(0, memory, words, items);
  const bool prefer_small = middle.block_count < 2 * kSpareBlocks && small.table_bytes < memory / 2;
  return prefer_small ? small : middle;
}

template <unsigned Words, std::uint64_t BlockItems>
class StxxlMerger final : public BatchSource {
 public:
  StxxlMerger(Workspace& workspace, const MergeShape& shape, Runs runs)
      : runs_(std::move(runs)),
        batch_(workspace.memory(), std::min(BlockItems, kBlockItems[1]) * Words),
        blocks_(std::clamp(shape.block_count, runs_.size() + kSpareBlocks,
                           2 * runs_.size() + kSpareBlocks) -
                1),
        lease_(workspace.memory(), shape.table_bytes + blocks_ * Block::raw_size),
        merger_(Order(), blocks_ * Block::raw_size) {
    merger_.initialize(describe_runs());
  }

  std::span<const std::uint64_t> next_batch() override {
    std::size_t filled = 0;
    for (; filled < batch_.size() && !merger_.empty(); filled += Words, ++merger_) {
      std::copy_n(merger_->words.begin(), Words, &batch_[filled]);
    }
    for (const auto& run : runs_) run->items().check();
    return batch_.first(filled);
  }

 private:
  using Item = WideInteger<Words>;

  /// A real item may equal a sentinel: it is then the same as the padding that replaces it.
  struct Order : std::less<Item> {
    static Item min_value() { return {}; }
    static Item max_value() {
      Item item{};
      item.words.fill(kAllOnes);
      return item;
    }
  };

  using Block = stxxl::typed_block<BlockItems * sizeof(Item), Item>;
  using Trigger = stxxl::sort_helper::trigger_entry<Block>;
  using SortedRuns = stxxl::stream::sorted_runs<Trigger, Order>;

  stxxl::counting_ptr<SortedRuns> describe_runs() {
    stxxl::counting_ptr<SortedRuns> described(new SortedRuns);
    for (const auto& run : runs_) described->add_run(read_triggers(*run), run->size());
    return described;
  }

  std::vector<Trigger> read_triggers(Run& run) {
    std::vector<Trigger> triggers(divide_up(run.size(), BlockItems));
    const auto page = batch_.bytes().first(kItemsPerTrigger * sizeof(Item));
    for (std::uint64_t block = 0; block < triggers.size(); ++block) {
      const std::uint64_t offset = block * (BlockItems / kItemsPerTrigger) * sizeof(Item);
      if (offset % page.size() == 0) run.triggers().read(offset, page);
      triggers[block].value = load<Item>(&page[offset % page.size()]);
      triggers[block].bid.storage = &run.items();
      triggers[block].bid.offset = static_cast<stxxl::int64>(block) * Block::raw_size;
    }
    run.triggers().clear();
    return triggers;
  }

  Runs runs_;
  Buffer<std::uint64_t> batch_;
  std::uint64_t blocks_;
  MemoryLease lease_;
  stxxl::stream::runs_merger<stxxl::counting_ptr<SortedRuns>, Order> merger_;
};

template <unsigned Words>
std::unique_ptr<BatchSource> make_merger(Workspace& workspace, const MergeShape& shape, Runs runs) {
  switch (shape.block_kind) {
    case 0:
      return std::make_unique<StxxlMerger<Words, kBlockItems[0]>>(workspace, shape,
                                                                  std::move(runs));
    case 1:
      return std::make_unique<StxxlMerger<Words, kBlockItems[1]>>(workspace, shape,
                                                                  std::move(runs));
    default:
      return std::make_unique<StxxlMerger<Words, kBlockItems[2]>>(workspace, shape,
                                                                  std::move(runs));
  }
}

}  // namespace

std::size_t merge_fan_in(const Workspace& workspace, std::uint64_t memory, unsigned words,
                         std::uint64_t items) {
  const MergeShape shape = choose_shape(memory, words, items);
  const std::uint64_t blocks = std::min(shape.block_count, workspace.buffer_bytes(memory) / kKiB);
  return std::max(blocks, kSpareBlocks + 2) - kSpareBlocks;
}

std::unique_ptr<BatchSource> merge_runs(Workspace& workspace, std::uint64_t memory, unsigned words,
                                        Runs runs) {
  std::uint64_t items = 0;
  for (const auto& run : runs) items += run->size();
  constexpr std::array kMakers{make_merger<1>, make_merger<2>, make_merger<3>, make_merger<4>};
  return kMakers.at(words - 1)(workspace, choose_shape(memory, words, items), std::move(runs));
}

}  // namespace exsa
