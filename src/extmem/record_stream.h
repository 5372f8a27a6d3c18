#pragma once

#include <cstdint>
#include <span>

#include "extmem/record_packer.h"

namespace exsa {

/// Yields packed records, a batch at a time. This keeps STXXL's templates out of other headers.
class BatchSource {
 public:
  BatchSource() = default;
  BatchSource(const BatchSource&) = delete;
  BatchSource& operator=(const BatchSource&) = delete;
  virtual ~BatchSource() = default;

  /// Whole records, valid until the next call. Empty at the end.
  virtual std::span<const std::uint64_t> next_batch() = 0;
};

/// Unpacks a BatchSource behind STXXL's stream interface: `empty`, `*` and `++`.
template <WordRecord Record>
class RecordStream {
 public:
  using value_type = Record;

  bool empty() const { return batch_.empty(); }
  const Record& operator*() const { return current_; }
  const Record* operator->() const { return &current_; }

  RecordStream& operator++() {
    batch_ = batch_.subspan(packer_.words());
    settle();
    return *this;
  }

 protected:
  explicit RecordStream(const RecordPacker<Record>& packer) : packer_(packer) {}

  const RecordPacker<Record>& packer() const { return packer_; }

  void start(BatchSource& source) {
    source_ = &source;
    settle();
  }

 private:
  void settle() {
    if (batch_.empty()) batch_ = source_->next_batch();
    if (!batch_.empty()) current_ = packer_.unpack(batch_.data());
  }

  RecordPacker<Record> packer_;
  BatchSource* source_ = nullptr;
  std::span<const std::uint64_t> batch_;
  Record current_{};
};

}  // namespace exsa
