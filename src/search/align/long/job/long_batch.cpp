#include "search/align/long/job/long_batch.h"

#include <algorithm>

namespace exsa {

LongBatch::LongBatch(Workspace& workspace, bool keeps_qualities)
    : workspace_(workspace),
      keeps_qualities_(keeps_qualities),
      queries_(LetterCodes::of(Alphabet::dna), false, workspace),
      entries_(workspace, kLongStreamBlock),
      bytes_(workspace, kLongStreamBlock) {}

void LongBatch::restart() {
  entries_.clear();
  bytes_.clear();
  queries_.restart();
  longest_with_tags_ = 0;
}

void LongBatch::begin_query(std::string_view name) {
  queries_.begin_query(name);
  query_begin_ = queries_.length();
  qualities_begin_ = bytes_.size();
}

void LongBatch::add_qualities(std::string_view qualities) {
  if (keeps_qualities_) bytes_.write(std::as_bytes(std::span(qualities)));
}

void LongBatch::end_query(std::string_view tags, unsigned flags) {
  const Extras extras{.qualities = {qualities_begin_, bytes_.size()},
                      .tags = {bytes_.size(), bytes_.size() + tags.size()},
                      .flags = flags};
  bytes_.write(std::as_bytes(std::span(tags)));
  entries_.write(std::as_bytes(std::span(&extras, 1)));
  if (!tags.empty()) {
    longest_with_tags_ =
        std::max(longest_with_tags_, queries_.length() - query_begin_ + tags.size());
  }
  queries_.end_query();
}

void LongBatch::finish() {
  entries_.flush();
  bytes_.flush();
  // It is read in order, so mapping would gain nothing.
  queries_.finish(0);
}

LongBatch::Reader::Reader(const LongBatch& batch)
    : entries_(batch.workspace_, kLongStreamBlock), bytes_(batch.workspace_, kLongStreamBlock) {
  entries_.seek(batch.entries_.bookmark());
  bytes_.seek(batch.bytes_.bookmark());
}

std::string LongBatch::Reader::bytes(Span place) {
  std::string bytes(place.size(), '\0');
  bytes_.seek(place.begin);
  bytes_.read(std::as_writable_bytes(std::span(bytes)));
  return bytes;
}

}  // namespace exsa
