#include "search/align/saved_groups.h"

namespace exsa {

SavedGroups::Writer::Writer(SavedGroups& groups)
    : groups_(groups), stream_(groups.workspace_, kBlockBytes) {
  const std::lock_guard lock(groups.mutex_);
  file_ = groups.files_.size();
  groups.files_.push_back(stream_.file());
}

void SavedGroups::Reader::start_batch(std::uint64_t batch) {
  stream_.open(groups_.files_[groups_.starts_[batch].file]);
  stream_.seek(groups_.starts_[batch].offset);
}

}  // namespace exsa
