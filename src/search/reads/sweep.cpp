#include "search/reads/sweep.h"

#include <algorithm>
#include <utility>

#include "search/reads/seed_search.h"
#include "search/reads/text_windows.h"

namespace exsa {
namespace {

/// What a searching thread needs beside two units: its hits, candidates and caches.
constexpr std::uint64_t kRankCache = 512 * kKiB;
constexpr std::uint64_t kTextCache = 256 * kKiB;
constexpr std::uint64_t kSpillMemory = IntegerSorter::kLeastMemory + 128 * kKiB;
constexpr std::uint64_t kFixedThreadMemory = HitList::kMemory + kSpillMemory + SeedSearch::kMemory +
                                             kRankCache / 4 * 5 + kTextCache + 64 * kKiB;
constexpr std::uint64_t kLeastUnit = 768 * kKiB;
constexpr std::uint64_t kLargestUnit = 64 * kMiB;
/// A batch, its probes and a page for each bucket of seeds.
constexpr std::uint64_t kBatchMemory = 1 * kMiB;
constexpr std::uint64_t kLeastSeederMemory =
    kBatchMemory + (SeedStore::kBuckets + BucketWriter::kSpareBlocks) * kPageBytes;

/// The text gets two thirds of the memory or more, as each further window costs a whole pass.
unsigned search_threads(const Workspace& workspace, std::uint64_t memory) {
  return static_cast<unsigned>(std::clamp<std::uint64_t>(
      memory / 3 / (kFixedThreadMemory + 2 * kLeastUnit), 1, workspace.threads()));
}

/// A hit on the scratch disks has its query's place in the batch above its order.
Hit tagged(Hit hit, std::uint32_t query) {
  hit.order |= (query & low_bits(ReadBatch::kCountBits)) << Hit::kOrderBits;
  return hit;
}

}  // namespace

class Sweep::Seeder final : public BatchWorker {
 public:
  Seeder(Sweep& sweep, std::uint64_t memory)
      : sweep_(sweep),
        batch_lease_(sweep.workspace_.memory(), kBatchMemory),
        packer_(sweep.index_.shape(), sweep.rules_),
        writer_(*sweep.seeds_, memory - kBatchMemory) {}

  void process(const ReadBatch& batch, const BatchTurn& turn) override {
    auto query = static_cast<std::uint32_t>(turn.number << ReadBatch::kCountBits);
    std::uint64_t count = 0;
    std::uint64_t bytes = 0;
    std::uint64_t bytes_if_alone = 0;
    const SeedPlan::Visitor push = [&](const Seed& seed) {
      ++count;
      bytes += writer_.push(seed, query);
      bytes_if_alone += sweep_.plan_.bytes_read_for(seed);
    };
    for (std::size_t at = 0; at < batch.size(); ++at, ++query) {
      const std::string_view sequence = batch[at].sequence;
      if (!sweep_.suits(sequence.size())) continue;
      sweep_.plan_.for_each_seed(packer_.pack({&sequence, 1}).front(), push);
    }
    sweep_.seed_count_ += count;
    sweep_.seed_bytes_ += bytes;
    sweep_.bytes_if_alone_ += bytes_if_alone;
  }

  void finish() override { writer_.finish(); }

 private:
  Sweep& sweep_;
  MemoryLease batch_lease_;
  ProbePacker packer_;
  SeedStore::Writer writer_;
};

Sweep::Sweep(const StoredIndex& index, const SearchRules& rules, Workspace& workspace)
    : index_(index),
      rules_(rules),
      workspace_(workspace),
      plan_(index.shape(), rules),
      threads_(search_threads(workspace, workspace.memory().available())),
      unit_(std::clamp(workspace.memory().available() / 10 / threads_, kLeastUnit, kLargestUnit)),
      batches_(workspace, 1),
      seeds_(workspace) {}

/// A long query costs few reads for its size. So does a very short one: its hits are neighbours in
/// the suffix array, and searching it alone can stop at the first level.
bool Sweep::suits(std::uint64_t length) const {
  constexpr double kMostOccurrences = 1024;
  return length <= SeedStore::kLongestProbe &&
         plan_.expected_occurrences(length) < kMostOccurrences;
}

void Sweep::store(const std::function<bool(ReadBatch&)>& read, std::uint64_t spare) {
  BucketWriter batch_writer(batches_, 5 * 64 * kKiB);
  const std::uint64_t memory = subtract_or_zero(workspace_.memory().available(), spare);
  const auto threads = static_cast<unsigned>(
      std::clamp<std::uint64_t>(memory / kLeastSeederMemory, 1, workspace_.threads()));
  // Each batch will need a page for its hits, and a bucket of seeds should be sorted in one go.
  const std::uint64_t most_batches = unit_ / kPageBytes - BucketWriter::kSpareBlocks;
  const std::uint64_t most_seed_bytes = SeedStore::kBuckets * unit_;
  run_batches(
      threads,
      [&](ReadBatch& batch) {
        if (batches_left_ == most_batches || seed_bytes_ >= most_seed_bytes || !read(batch)) {
          return false;
        }
        batch.save(batch_writer);
        ++batches_left_;
        return true;
      },
      [&] {
        return std::make_unique<Seeder>(
            *this, std::clamp(memory / threads, kLeastSeederMemory, 18 * kMiB));
      });
  batch_writer.finish();
}

/// Blocks hold a few seeds' suffixes each, or are single pages if the seeds are far apart.
Caching Sweep::rank_caching() const {
  const bool is_dense = seed_count_ * 16 * kKiB >= index_.file(Part::sa).size();
  return {kRankCache, is_dense ? 32 * kKiB : kPageBytes};
}

void Sweep::search() {
  MemoryBudget& budget = workspace_.memory();
  hits_.emplace(workspace_, batches_left_);
  const std::uint64_t hit_blocks = (batches_left_ + BucketWriter::kSpareBlocks) * kPageBytes;
  const std::uint64_t for_text =
      subtract_or_zero(budget.available(), threads_ * (kFixedThreadMemory + unit_ + hit_blocks));
  TextWindows text(index_, budget, workspace_.buffer_bytes(for_text));
  const std::uint64_t pass_bytes =
      seed_bytes_ + std::min(index_.file(Part::sa).size(), seed_count_ * 4 * kPageBytes);
  if (bytes_if_alone_ <= index_.file(Part::text).size() + text.windows().size() * pass_bytes) {
    hits_.reset();
  } else {
    const Buffer<std::byte> room(budget, text.memory());
    for (const Span window : text.windows()) {
      const StoredIndex loaded = text.load(window, room.bytes());
      run_tasks(threads_, SeedStore::kBuckets,
                [&](TaskQueue& buckets) { search_buckets(loaded, window, buckets); });
    }
  }
  seeds_.reset();
  batch_reader_.emplace(batches_, 0, budget, kReadMemory);
}

void Sweep::search_buckets(const StoredIndex& index, Span window, TaskQueue& buckets) {
  SeedStore::Reader reader(*seeds_, index.codes().bits(), workspace_.memory(),
                           workspace_.buffer_bytes(unit_));
  SeedSearch search(index, rules_, workspace_.memory(), rank_caching(),
                    Caching::random(kTextCache));
  search.restrict_to(window);
  HitList hits(workspace_, rules_, kSpillMemory);
  BucketWriter writer(*hits_, 0);
  const SeedStore::Reader::Visitor search_group = [&](std::span<const Seed> seeds,
                                                      std::span<const std::uint32_t> queries) {
    search.look_up(seeds);
    for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
      hits.clear();
      search.collect(seed, hits);
      if (hits.size() == 0) continue;
      const std::size_t batch = queries[seed] >> ReadBatch::kCountBits;
      if (rules_.count_only) {
        writer.push(batch, tagged({.order = hits.size()}, queries[seed]));
        continue;
      }
      hits.sort();
      for (std::uint64_t left = hits.size(); left > 0; --left) {
        writer.push(batch, tagged(hits.next(), queries[seed]));
      }
    }
  };
  // The suffixes of a group must stay in the cache together, which those of sparse seeds do not.
  const std::uint64_t spacing = index.file(Part::sa).size() / seed_count_ + 1;
  const std::size_t group =
      std::clamp<std::uint64_t>(kRankCache / 8 / spacing, 1, SeedSearch::kGroup);
  while (const auto bucket = buckets.next()) reader.read(*bucket, group, search_group);
  writer.finish();
}

bool Sweep::next(ReadBatch& batch) {
  if (batches_left_ == 0) return false;
  --batches_left_;
  batch.load(*batch_reader_);
  return true;
}

Sweep::BatchHits::BatchHits(Sweep& sweep, std::uint64_t batch, std::uint64_t memory)
    : count_only_(sweep.rules_.count_only) {
  if (!sweep.hits_) return;
  constexpr std::uint64_t kBlockBytes = 32 * kKiB;
  const std::uint64_t bytes = sweep.hits_->stored_bytes(batch);
  const Buffer<Hit> block(sweep.workspace_.memory(), kBlockBytes / sizeof(Hit));
  sorter_.emplace(sweep.workspace_,
                  std::min(memory - kBlockBytes, bytes + IntegerSorter::kLeastMemory));
  for (std::uint64_t done = 0; done < bytes; done += kBlockBytes) {
    for (const Hit& hit : sweep.hits_->take(batch, block.first(block.size()))) {
      if (hit.order != kAllOnes) sorter_->push(hit);
    }
  }
  sorter_->sort();
  has_next_ = sorter_->next(next_);
}

void Sweep::BatchHits::collect(std::size_t query, HitList& hits) {
  std::uint64_t previous = kAllOnes;
  for (; has_next_ && next_.order >> Hit::kOrderBits == query; has_next_ = sorter_->next(next_)) {
    next_.order &= low_bits(Hit::kOrderBits);
    if (count_only_) {
      hits.add_count(next_.order);
    } else if (std::exchange(previous, next_.order) != next_.order) {
      hits.add(next_);
    }
  }
}

}  // namespace exsa
