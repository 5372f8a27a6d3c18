#include "io/lines/text_input.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "exsa/error.h"
#include "io/compression/decompression.h"
#include "io/lines/unicode.h"

namespace exsa {

TextInput::TextInput(InputFile file, InputOptions options)
    : path_(file.path()),
      label_(file.label()),
      is_compressed_file_(file.is_regular() && file.container() != Container::plain),
      options_(std::move(options)),
      source_(to_utf8(decompress(std::move(file), options_), label_)),
      buffer_(2 * kLongestPeek) {
  if (peek(kByteOrderMark.size()).starts_with(kByteOrderMark)) skip(kByteOrderMark.size());
}

void TextInput::refill(std::size_t count) {
  if (!source_) return;
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  while (source_ && end_ < count) {
    const std::span<char> room = std::span(buffer_).subspan(end_);
    const std::size_t arrived = source_->read(room);
    end_ += unify_line_ends(room.data(), arrived);
    if (arrived < room.size()) {
      source_.reset();
      if (stops_within_line()) buffer_[end_++] = '\n';
    }
  }
}

/// Rewrites CR and CRLF as LF in place, and returns the new count.
std::size_t TextInput::unify_line_ends(char* bytes, std::size_t count) {
  if (count == 0) return 0;
  std::string_view rest(bytes, count);
  bool after_return = std::exchange(last_byte_, rest.back()) == '\r';
  char* to = bytes;
  while (true) {
    if (after_return && rest.starts_with('\n')) rest.remove_prefix(1);
    const std::size_t run = std::min(rest.find('\r'), rest.size());
    if (to != rest.data()) std::memmove(to, rest.data(), run);
    to += run;
    if (run == rest.size()) return to - bytes;
    *to++ = '\n';
    rest.remove_prefix(run + 1);
    after_return = true;
  }
}

void TextInput::skip_line() {
  for (std::string_view text = peek(); !text.empty(); text = peek()) {
    const std::size_t end = text.find('\n');
    if (end != std::string_view::npos) return skip(end + 1, 1);
    skip(text.size());
  }
}

bool TextInput::skip_blanks() {
  for (bool skipped = false;; skipped = true) {
    const std::size_t size = leading_blank_size(peek(kByteOrderMark.size()));
    if (size == 0) return skipped;
    skip(size);
  }
}

void TextInput::refuse_if_damaged() {
  constexpr int kMostBuffers = 256;
  if (!is_compressed_file_ || !source_) return;
  std::vector<char> ignored(buffer_.size());
  for (int count = 0; count < kMostBuffers && source_->read(ignored) == ignored.size();) ++count;
}

void TextInput::refuse(std::string_view cause) {
  refuse_if_damaged();
  throw InputError(fmt::format("{}: {}", label_, cause));
}

void TextInput::refuse(std::uint64_t line, std::string_view cause) {
  refuse_if_damaged();
  throw InputError(fmt::format("{}:{}: {}", label_, line, cause));
}

void TextInput::warn_once(std::uint64_t line, std::string_view oddity, std::string_view record) {
  if (std::find(reported_.begin(), reported_.end(), oddity) != reported_.end()) return;
  reported_.push_back(oddity);
  const std::string subject = record.empty() ? "" : fmt::format("record {}: ", in_quotes(record));
  warn(line, subject + std::string(oddity));
}

void TextInput::warn(std::uint64_t line, std::string_view message) const {
  if (options_.warn) options_.warn(fmt::format("{}:{}: {}", label_, line, message));
}

}  // namespace exsa
