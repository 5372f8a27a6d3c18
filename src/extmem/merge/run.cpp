#include "extmem/merge/run.h"

#include <algorithm>
#include <utility>

#include "extmem/scratch/stxxl_file.h"

namespace exsa {

Run::Run(ScratchSpace& space) : triggers_(space) {
  start_stxxl();
  items_ = std::make_unique<StxxlFile>(space);
}

Run::~Run() = default;

RunWriter::RunWriter(Workspace& workspace, unsigned words)
    : words_(words),
      run_(std::make_unique<Run>(workspace.scratch())),
      triggers_(workspace.memory(), kItemsPerTrigger * words) {}

void RunWriter::append(std::span<const std::uint64_t> integers) {
  const std::span pages(std::as_bytes(integers).data(),
                        round_up(integers.size_bytes(), kPageBytes));
  run_->items().scratch().write(run_->size_ * words_ * sizeof(std::uint64_t), pages);
  run_->size_ += integers.size() / words_;

  for (std::size_t at = 0; at < integers.size(); at += kItemsPerTrigger * words_) {
    if (filled_ == triggers_.size()) flush_triggers();
    std::copy_n(&integers[at], words_, &triggers_[filled_]);
    filled_ += words_;
  }
}

void RunWriter::flush_triggers() {
  run_->triggers_.write(trigger_offset_, triggers_.bytes());
  trigger_offset_ += triggers_.bytes().size();
  filled_ = 0;
}

std::unique_ptr<Run> RunWriter::finish() {
  flush_triggers();
  run_->items().read_as_run(run_->size_ * words_ * sizeof(std::uint64_t));
  return std::move(run_);
}

}  // namespace exsa
