#include "io/compression/gzip_decoder.h"

#include <isa-l/igzip_lib.h>
#include <libdeflate.h>

#include <algorithm>
#include <new>
#include <utility>
#include <vector>

#include "io/compression/decoder.h"
#include "util/bits.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

/// A BGZF block is small enough to inflate in one call, at which libdeflate is the faster.
/// Any other member may have any size, and streams through ISA-L, at over twice zlib's speed.
class GzipDecoder final : public Decoder {
 public:
  explicit GzipDecoder(InputFile file) : Decoder(std::move(file), "gzip") {
    if (!blocks_) throw std::bad_alloc();
  }

 private:
  enum class Member { plain, bgzf, razf };

  static constexpr std::size_t kBgzfHeaderSize = 18;
  // The header of a member, from RFC 1952, section 2.3.
  static constexpr std::size_t kMethod = 2, kFlags = 3, kExtraLength = 10;
  static constexpr char kDeflate = 8;
  static constexpr unsigned kHasChecksum = 2, kHasExtra = 4, kHasName = 8, kHasComment = 16,
                            kReservedFlags = 0xe0;

  bool begin_stream() override {
    if (!starts_with_magic("\x1f\x8b")) return false;
    // Both variants announce themselves in the header's extra field.
    constexpr std::size_t kExtra = 12, kBlockSize = 16;
    const std::string_view header = look(kBgzfHeaderSize);
    const bool has_extra = header.size() >= kBgzfHeaderSize && (header[kFlags] & kHasExtra) != 0;
    if (has_extra && header.substr(kExtraLength).starts_with("\6\0BC\2\0"sv)) {
      member_ = Member::bgzf;
      inflate_block(two_bytes(header.substr(kBlockSize)) + 1);
      return true;
    }
    member_ = has_extra && header.substr(kExtra).starts_with("RAZF") ? Member::razf : Member::plain;
    skip_header();
    isal_inflate_init(stream_.get());
    stream_->crc_flag = ISAL_GZIP_NO_HDR_VER;
    return true;
  }

  static std::size_t two_bytes(std::string_view bytes) {
    return (bytes[0] & 0xff) + 256 * (bytes[1] & 0xff);
  }

  void skip_header() {
    const std::string_view header = look(kExtraLength + 2);
    if (header.size() < kExtraLength + 2 || header[kMethod] != kDeflate ||
        (header[kFlags] & kReservedFlags) != 0) {
      refuse_damaged();
    }
    const unsigned flags = static_cast<unsigned char>(header[kFlags]);
    skip(kExtraLength +
         ((flags & kHasExtra) != 0 ? 2 + two_bytes(header.substr(kExtraLength)) : 0));
    for (const unsigned text : {kHasName, kHasComment}) {
      for (bool is_inside = (flags & text) != 0; is_inside && !look(1).empty(); skip(1)) {
        is_inside = input_.front() != '\0';
      }
    }
    if ((flags & kHasChecksum) != 0) skip(2);
  }

  void inflate_block(std::size_t stored_size) {
    if (look(stored_size).size() < stored_size) refuse_damaged();
    std::size_t used = 0;
    if (libdeflate_gzip_decompress_ex(blocks_.get(), input_.data(), stored_size, block_.data(),
                                      block_.size(), &used, &block_size_) != LIBDEFLATE_SUCCESS ||
        used != stored_size) {
      refuse_damaged();
    }
    skip(stored_size);
    unread_ = {block_.data(), block_size_};
  }

  bool decode(std::span<char>& room) override {
    if (member_ == Member::bgzf) {
      const std::size_t count = unread_.copy(room.data(), room.size());
      unread_.remove_prefix(count);
      room = room.subspan(count);
      return unread_.empty();
    }
    constexpr std::size_t kMostAtOnce = 1 << 30;
    auto* const first = reinterpret_cast<std::uint8_t*>(room.data());
    stream_->next_in = reinterpret_cast<std::uint8_t*>(input_.data());
    stream_->avail_in = static_cast<std::uint32_t>(input_.size());
    stream_->next_out = first;
    stream_->avail_out = static_cast<std::uint32_t>(std::min(room.size(), kMostAtOnce));
    if (isal_inflate(stream_.get()) != ISAL_DECOMP_OK) refuse_damaged();
    input_ = input_.last(stream_->avail_in);
    room = room.subspan(stream_->next_out - first);
    const bool has_ended = stream_->block_state == ISAL_BLOCK_FINISH;
    if (has_ended && member_ == Member::razf) skip_razf_index();
    return has_ended;
  }

  /// The index is a big-endian count of blocks, 8 bytes for each 2^17 blocks and 4 for each block,
  /// and two sizes of 8 bytes. Another file may have been joined on behind it.
  void skip_razf_index() {
    if (starts_with_magic("\x1f\x8b")) return;
    std::uint64_t count = 0;
    for (const char byte : look(4).substr(0, 4)) count = count << 8 | (byte & 0xff);
    skip(4 + 8 * ((count >> 17) + 1) + 4 * count + 2 * 8);
  }

  /// BGZF ends with an empty block, since a cut between two blocks could not be seen otherwise.
  void check_end() const override {
    if (member_ == Member::bgzf && block_size_ != 0) file_.refuse_missing_end_marker();
  }

  Member member_ = Member::plain;
  std::unique_ptr<inflate_state> stream_ = std::make_unique<inflate_state>();
  std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> blocks_{
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor};
  std::vector<char> block_ = std::vector<char>(64 * kKiB);
  std::size_t block_size_ = 0;
  std::string_view unread_;
};

}  // namespace

std::unique_ptr<ByteSource> make_gzip_decoder(InputFile file) {
  return std::make_unique<GzipDecoder>(std::move(file));
}

}  // namespace exsa
