#include "extmem/containers/spool.h"

#include <stxxl/bits/containers/vector.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "extmem/scratch/stxxl_file.h"

namespace exsa {
namespace {

constexpr unsigned kBlockBytes = 128 * kKiB;  ///< A reader holds three, and a writer two.
constexpr std::uint64_t kBatchItems = 1024;
/// STXXL's entries for one block, in a table that grows by doubling.
constexpr std::uint64_t kTableBytesPerBlock = 96;

using Vector = stxxl::vector<std::uint64_t, 1, stxxl::lru_pager<1>, kBlockBytes>;

class HeldBatch final : public BatchSource {
 public:
  explicit HeldBatch(std::span<const std::uint64_t> batch) : batch_(batch) {}
  std::span<const std::uint64_t> next_batch() override { return std::exchange(batch_, {}); }

 private:
  std::span<const std::uint64_t> batch_;
};

class VectorReader final : public BatchSource {
 public:
  VectorReader(MemoryBudget& budget, const StxxlFile& file, const Vector::const_iterator& begin,
               const Vector::const_iterator& end, unsigned words)
      : file_(file),
        batch_(budget, kBatchItems * words),
        lease_(budget, WordSpool::kMemory - batch_.bytes().size()),
        reader_(begin, end, 3) {}

  std::span<const std::uint64_t> next_batch() override {
    std::size_t filled = 0;
    for (; filled < batch_.size() && !reader_.empty(); ++reader_) batch_[filled++] = *reader_;
    file_.check();
    return batch_.first(filled);
  }

 private:
  const StxxlFile& file_;
  Buffer<std::uint64_t> batch_;
  MemoryLease lease_;
  Vector::bufreader_type reader_;
};

}  // namespace

class WordSpool::Storage {
 public:
  explicit Storage(Workspace& workspace)
      : budget_(workspace.memory()), file_(workspace.scratch()), vector_(&file_, 0, 1) {
    writer_.emplace(vector_, 2);
  }

  void append(std::span<const std::uint64_t> words) {
    for (const std::uint64_t word : words) *writer_ << word;
    file_.check();
    bytes_ += words.size_bytes();
    if (const std::uint64_t table = bytes_ / kBlockBytes * kTableBytesPerBlock;
        table > table_lease_.bytes()) {
      table_lease_ = {};
      table_lease_ = MemoryLease(budget_, table);
    }
  }

  void finish() {
    writer_.reset();
    vector_.deallocate_page_cache();
    file_.check();
  }

  std::unique_ptr<BatchSource> read(std::uint64_t begin, std::uint64_t end, unsigned words) const {
    return std::make_unique<VectorReader>(budget_, file_, vector_.cbegin() + begin * words,
                                          vector_.cbegin() + end * words, words);
  }

 private:
  MemoryBudget& budget_;
  MemoryLease table_lease_;
  std::uint64_t bytes_ = 0;
  StxxlFile file_;
  Vector vector_;
  std::optional<Vector::bufwriter_type> writer_;
};

WordSpool::WordSpool(Workspace& workspace, unsigned words)
    : workspace_(workspace),
      words_(words),
      writer_lease_(workspace.memory(), kMemory - kBatchItems * words * sizeof(std::uint64_t)),
      batch_(workspace.memory(), kBatchItems * words) {}

WordSpool::~WordSpool() = default;

void WordSpool::flush() {
  if (!storage_) {
    start_stxxl();
    storage_ = std::make_unique<Storage>(workspace_);
  }
  storage_->append(batch_.first(std::exchange(filled_, 0)));
}

void WordSpool::finish() {
  if (storage_) {
    flush();
    storage_->finish();
    batch_ = {};
  }
  writer_lease_ = {};
}

std::unique_ptr<BatchSource> WordSpool::read(std::uint64_t begin, std::uint64_t end) const {
  end = std::min(end, size_);
  if (begin >= end) return std::make_unique<HeldBatch>(std::span<const std::uint64_t>());
  if (storage_) return storage_->read(begin, end, words_);
  return std::make_unique<HeldBatch>(batch_.first(end * words_).subspan(begin * words_));
}

}  // namespace exsa
