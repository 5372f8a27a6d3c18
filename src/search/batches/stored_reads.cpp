#include "search/batches/stored_reads.h"

#include <algorithm>
#include <functional>

namespace exsa {
namespace {

constexpr std::uint64_t kBlockBytes = 128 * kKiB;

}  // namespace

StoredReads::StoredReads(Workspace& workspace)
    : sequences_(workspace, kBlockBytes), rest_(workspace, kBlockBytes) {}

std::uint64_t StoredReads::store(const ReadBatchSource& source, std::uint64_t bytes) {
  sequences_.clear();
  rest_.clear();
  stored_ = queries_ = letters_ = cost_ = longest_ = 0;
  for (ReadBatch batch;
       sequences_.size() + rest_.size() + cost_ <= bytes && stored_ < kMostBatches && source(batch);
       ++stored_) {
    batch.save(std::bind_front(&ScratchStream::write, &sequences_),
               std::bind_front(&ScratchStream::write, &rest_));
    queries_ += batch.size();
    letters_ += batch.letters();
    cost_ += batch.cost();
    longest_ = std::max(longest_, batch.longest());
  }
  sequences_.flush();
  rest_.flush();
  return stored_;
}

ReadBatchSource StoredReads::read(const Progress& progress, Fields fields) {
  sequences_.rewind();
  rest_.rewind();
  ReadBatch::Source rest;
  if (fields == Fields::all) rest = std::bind_front(&ScratchStream::read, &rest_);
  return [this, progress, rest, done = std::uint64_t{0}](ReadBatch& batch) mutable {
    if (done == selected_) return false;
    progress(share(done++, selected_));
    batch.load(std::bind_front(&ScratchStream::read, &sequences_), rest);
    return true;
  };
}

void StoredReads::drop() {
  sequences_.drop();
  rest_.drop();
}

}  // namespace exsa
