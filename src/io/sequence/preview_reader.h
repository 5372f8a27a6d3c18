#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "io/sequence/record_reader.h"

namespace exsa {

/// Reads the leading records ahead, so that a caller can look at them even in a pipe, and then
/// gives all records in their order.
///
/// Memory: about twice kLetters, and the annotation of a record.
class PreviewReader final : public RecordReader {
 public:
  /// It stops at so many records, after so many bytes, or within a record of so many letters.
  static constexpr std::size_t kRecords = 1000;
  static constexpr std::size_t kLetters = 150'000;

  explicit PreviewReader(std::unique_ptr<RecordReader> source);

  /// Valid until the first call of `next_record`.
  std::vector<std::string_view> leading_letters() const;

  bool next_record() override;
  std::string_view next_letters() override;
  void read_qualities(const QualitySink& sink) override;
  bool may_have_qualities() const override { return source_->may_have_qualities(); }
  unsigned flags() const override { return held() ? held()->flags : source_->flags(); }
  std::string_view annotation() const override {
    return held() ? held()->annotation : source_->annotation();
  }
  void keep_comments(std::size_t most) override { source_->keep_comments(most); }
  const SamInputHeader* sam_header() const override { return source_->sam_header(); }
  bool has_own_name() const override {
    return held() ? held()->has_own_name : source_->has_own_name();
  }
  const std::string& name() const override { return held() ? held()->name : source_->name(); }
  std::string place() const override { return held() ? held()->place : source_->place(); }

 private:
  struct HeldRecord {
    std::string name;
    std::string place;
    std::string annotation;
    unsigned flags;
    bool has_own_name;
    std::string letters;
    std::string qualities;
    bool is_whole = false;  ///< Otherwise the source has the rest.
  };

  const HeldRecord* held() const {
    return held_.empty() || given_ == 0 ? nullptr : &held_[given_ - 1];
  }

  std::unique_ptr<RecordReader> source_;
  std::vector<HeldRecord> held_;
  std::size_t given_ = 0;
  bool has_given_letters_ = false;
  bool has_source_ended_ = false;
};

}  // namespace exsa
