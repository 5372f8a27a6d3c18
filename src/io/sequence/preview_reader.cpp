#include "io/sequence/preview_reader.h"

#include <utility>

namespace exsa {

PreviewReader::PreviewReader(std::unique_ptr<RecordReader> source) : source_(std::move(source)) {
  for (std::size_t bytes = 0; bytes < kLetters && held_.size() < kRecords;) {
    has_source_ended_ = !source_->next_record();
    if (has_source_ended_) return;
    HeldRecord& record =
        held_.emplace_back(HeldRecord{.name = source_->name(),
                                      .place = source_->place(),
                                      .annotation = std::string(source_->annotation()),
                                      .flags = source_->flags(),
                                      .has_own_name = source_->has_own_name()});
    for (std::string_view piece; !(piece = source_->next_letters()).empty();) {
      record.letters += piece;
      if (record.letters.size() >= kLetters) return;
    }
    source_->read_qualities([&](std::string_view piece) { record.qualities += piece; });
    record.is_whole = true;
    bytes += record.name.size() + record.letters.size() + record.annotation.size();
  }
}

std::vector<std::string_view> PreviewReader::leading_letters() const {
  std::vector<std::string_view> letters;
  letters.reserve(held_.size());
  for (const HeldRecord& record : held_) letters.emplace_back(record.letters);
  return letters;
}

bool PreviewReader::next_record() {
  if (given_ < held_.size()) {
    ++given_;
    has_given_letters_ = false;
    return true;
  }
  if (!held_.empty()) held_ = std::vector<HeldRecord>();
  return !has_source_ended_ && source_->next_record();
}

std::string_view PreviewReader::next_letters() {
  if (held() == nullptr) return source_->next_letters();
  if (!std::exchange(has_given_letters_, true)) return held()->letters;
  return held()->is_whole ? std::string_view() : source_->next_letters();
}

void PreviewReader::read_qualities(const QualitySink& sink) {
  if (held() == nullptr || !held()->is_whole) return source_->read_qualities(sink);
  sink(held()->qualities);
}

}  // namespace exsa
