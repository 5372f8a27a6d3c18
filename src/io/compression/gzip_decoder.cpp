#include "io/compression/gzip_decoder.h"

#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <new>
#include <utility>
#include <vector>

#include "io/compression/decoder.h"
#include "util/bits.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

/// A BGZF block is small enough to inflate in one call, at which libdeflate is much the faster.
/// Any other member may have any size, and streams through zlib.
class GzipDecoder final : public Decoder {
 public:
  explicit GzipDecoder(InputFile file) : Decoder(std::move(file), "gzip") {
    constexpr int kGzipOnly = 16;
    if (!blocks_ || inflateInit2(&stream_, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecoder() override { inflateEnd(&stream_); }

 private:
  enum class Member { plain, bgzf, razf };

  static constexpr std::size_t kBgzfHeaderSize = 18;

  bool begin_stream() override {
    if (!starts_with_magic("\x1f\x8b")) return false;
    // Both variants announce themselves in the header's extra field (RFC 1952, section 2.3).
    constexpr std::size_t kFlags = 3, kExtraLength = 10, kExtra = 12, kBlockSize = 16;
    constexpr char kHasExtra = 4;
    const std::string_view header = look(kBgzfHeaderSize);
    const bool has_extra = header.size() >= kBgzfHeaderSize && (header[kFlags] & kHasExtra) != 0;
    if (has_extra && header.substr(kExtraLength).starts_with("\6\0BC\2\0"sv)) {
      member_ = Member::bgzf;
      inflate_block((header[kBlockSize] & 0xff) + 256 * (header[kBlockSize + 1] & 0xff) + 1);
      return true;
    }
    member_ = has_extra && header.substr(kExtra).starts_with("RAZF") ? Member::razf : Member::plain;
    inflateReset(&stream_);
    return true;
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
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(input_.size());
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = static_cast<uInt>(room.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) refuse_damaged();
    input_ = input_.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    if (status == Z_STREAM_END && member_ == Member::razf) skip_razf_index();
    return status == Z_STREAM_END;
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
  z_stream stream_{};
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
