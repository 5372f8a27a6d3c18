#include "io/compression/decoder.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "util/bits.h"
#include "util/setting.h"

namespace exsa {

Decoder::Decoder(InputFile file, std::string_view format)
    : file_(std::move(file)), format_(format), buffer_(128 * kKiB) {}

std::size_t Decoder::read(std::span<char> bytes) {
  std::span<char> room = bytes;
  while (!room.empty() && !has_ended_) {
    if (!is_in_stream_ && !find_stream()) {
      has_ended_ = true;
      check_end();
      break;
    }
    const bool is_starved = look(1).empty();
    const std::size_t room_before = room.size();
    is_in_stream_ = !decode(room);
    if (is_starved && is_in_stream_ && room.size() == room_before) refuse_damaged();
  }
  return bytes.size() - room.size();
}

bool Decoder::find_stream() {
  const std::uint64_t end_of_data = bytes_read_ - input_.size();
  std::uint64_t zeros = 0;
  for (std::string_view ahead = look(1); ahead.starts_with('\0'); ahead = look(1)) {
    const std::size_t count = std::min(ahead.find_first_not_of('\0'), ahead.size());
    zeros += count;
    skip(count);
  }
  if (input_.empty()) return false;
  if ((zeros == 0 || allows_padding(zeros)) && begin_stream()) return true;

  std::string shown;
  for (const char byte : look(4).substr(0, 4)) shown += fmt::format(" {:02x}", byte & 0xff);
  file_.refuse(fmt::format(
      "the {0} data ends after {1} bytes, and the trailing bytes{2} from offset {3} on may be a "
      "damaged part of it; copy the file again, or drop them by piping it through head -c {1}",
      format_, end_of_data, shown, end_of_data + zeros));
}

std::string_view Decoder::look(std::size_t count) {
  if (input_.size() < count) {
    const std::size_t kept = input_.size();
    if (kept > 0) std::memmove(buffer_.data(), input_.data(), kept);
    const std::size_t arrived = file_.read(std::span(buffer_).subspan(kept));
    bytes_read_ += arrived;
    input_ = std::span(buffer_).first(kept + arrived);
  }
  return {input_.data(), input_.size()};
}

bool Decoder::starts_with_magic(std::string_view magic) {
  return magic.starts_with(look(magic.size()).substr(0, magic.size()));
}

void Decoder::skip(std::uint64_t count) {
  while (count > 0 && !look(1).empty()) {
    const std::size_t step = std::min<std::uint64_t>(count, input_.size());
    input_ = input_.subspan(step);
    count -= step;
  }
}

void Decoder::refuse_memory(std::uint64_t needed, const InputOptions& options,
                            std::string_view flags) const {
  // A build lends the decoder most of its budget, and a query an eighth.
  static_assert(decoder_share_of(800 * kMiB) == 100 * kMiB);
  const std::uint64_t mebibytes = divide_up(needed, kMiB);
  const std::uint64_t enough =
      options.content == Content::genomes ? mebibytes * 3 / 2 + 32 : 8 * mebibytes;
  file_.refuse(fmt::format(
      "this {0} stream needs {1} MiB, and {2} MiB are set aside for decompression; use {3}, or "
      "pipe it through {0} -dc{4}",
      format_, mebibytes, options.decoder_memory / kMiB,
      kMemorySetting.with(fmt::format("{}M", enough)), flags));
}

}  // namespace exsa
