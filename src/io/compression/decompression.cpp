#include "io/compression/decompression.h"

#include <bzlib.h>
#include <fmt/format.h>
#include <htslib/bgzf.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <bit>
#include <new>
#include <utility>
#include <vector>

#include "io/compression/read_ahead.h"

namespace exsa {
namespace {

class PlainSource final : public ByteSource {
 public:
  explicit PlainSource(InputFile file) : file_(std::move(file)) {}
  std::size_t read(std::span<char> bytes) override { return file_.read(bytes); }

 private:
  InputFile file_;
};

class GzipSource final : public ByteSource {
 public:
  explicit GzipSource(InputFile file) : file_(std::move(file)) {}

  std::size_t read(std::span<char> bytes) override {
    const ssize_t count = bgzf_read(file_.bgzf(), bytes.data(), bytes.size());
    file_.check_bgzf(count < 0, std::cmp_less(count, bytes.size()));
    return count;
  }

 private:
  InputFile file_;
};

/// Feeds a library's streaming decoder, and notices when the file ends inside a stream.
class Decoder : public ByteSource {
 public:
  std::size_t read(std::span<char> bytes) final {
    std::span<char> room = bytes;
    while (!room.empty()) {
      if (input_.empty()) input_ = std::span(buffer_).first(file_.read(buffer_));
      const bool starved = input_.empty();
      if (starved && at_stream_end_) break;
      const std::size_t room_before = room.size();
      at_stream_end_ = decode(input_, room);
      if (starved && !at_stream_end_ && room.size() == room_before) refuse_damaged();
    }
    return bytes.size() - room.size();
  }

 protected:
  Decoder(InputFile file, std::string_view format) : file_(std::move(file)), format_(format) {}

  /// Drops from each span what it has used. Returns whether the file may end here.
  /// `input` is empty only at the end of the file.
  virtual bool decode(std::span<char>& input, std::span<char>& room) = 0;

  [[noreturn]] void refuse_damaged() const { file_.refuse_damaged(format_); }
  [[noreturn]] void refuse_memory(std::uint64_t allowed) const {
    file_.refuse(
        fmt::format("this {0} stream needs more than the {1} KiB set aside for decompression; "
                    "raise --memory, or pipe it through {0} -dc",
                    format_, allowed >> 10));
  }

 private:
  InputFile file_;
  std::string_view format_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{64} << 10);
  std::span<char> input_;
  bool at_stream_end_ = false;
};

class Bzip2Decoder final : public Decoder {
 public:
  Bzip2Decoder(InputFile file, std::uint64_t memory)
      : Decoder(std::move(file), "bzip2"), frugal_(memory < kFastMemory) {
    if (memory < kFrugalMemory) refuse_memory(memory);
  }
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  // From the bzip2 manual, for the largest block size.
  static constexpr std::uint64_t kFastMemory = 3'700'000;
  static constexpr std::uint64_t kFrugalMemory = 2'350'000;

  bool decode(std::span<char>& input, std::span<char>& room) override {
    if (stream_.state == nullptr && BZ2_bzDecompressInit(&stream_, 0, frugal_) != BZ_OK) {
      throw std::bad_alloc();
    }
    stream_.next_in = input.data();
    stream_.avail_in = static_cast<unsigned>(input.size());
    stream_.next_out = room.data();
    stream_.avail_out = static_cast<unsigned>(room.size());
    const int status = BZ2_bzDecompress(&stream_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_OK && status != BZ_STREAM_END) refuse_damaged();
    input = input.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    if (status == BZ_STREAM_END) BZ2_bzDecompressEnd(&stream_);
    return status == BZ_STREAM_END;
  }

  bz_stream stream_{};
  bool frugal_;
};

class XzDecoder final : public Decoder {
 public:
  XzDecoder(InputFile file, std::uint64_t memory) : Decoder(std::move(file), "xz") {
    if (lzma_stream_decoder(&stream_, memory, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  }
  ~XzDecoder() override { lzma_end(&stream_); }

 private:
  bool decode(std::span<char>& input, std::span<char>& room) override {
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(input.data());
    stream_.avail_in = input.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(room.data());
    stream_.avail_out = room.size();
    const lzma_ret status = lzma_code(&stream_, input.empty() ? LZMA_FINISH : LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status == LZMA_MEMLIMIT_ERROR) refuse_memory(lzma_memlimit_get(&stream_));
    if (status != LZMA_OK && status != LZMA_STREAM_END) refuse_damaged();
    input = input.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    return status == LZMA_STREAM_END;
  }

  lzma_stream stream_{};
};

class ZstdDecoder final : public Decoder {
 public:
  ZstdDecoder(InputFile file, std::uint64_t memory)
      : Decoder(std::move(file), "zstd"), memory_(memory) {
    if (!context_) throw std::bad_alloc();
    if (memory <= kOverhead) refuse_memory(memory);
    const ZSTD_bounds bounds = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax);
    const int window_bits = static_cast<int>(std::bit_width(memory - kOverhead)) - 1;
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                           std::clamp(window_bits, bounds.lowerBound, bounds.upperBound));
  }

 private:
  static constexpr std::uint64_t kOverhead = 512 << 10;  ///< What it holds beside the window.

  bool decode(std::span<char>& input, std::span<char>& room) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{room.data(), room.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_.get(), &to, &from);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(status);
    if (error == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (error == ZSTD_error_frameParameter_windowTooLarge) refuse_memory(memory_);
    if (error != ZSTD_error_no_error) refuse_damaged();
    input = input.subspan(from.pos);
    room = room.subspan(to.pos);
    return status == 0;
  }

  std::uint64_t memory_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

std::unique_ptr<ByteSource> make_decoder(InputFile file, std::uint64_t memory) {
  switch (file.container()) {
    case Container::plain:
      break;
    case Container::gzip:
      return std::make_unique<GzipSource>(std::move(file));
    case Container::bzip2:
      return std::make_unique<Bzip2Decoder>(std::move(file), memory);
    case Container::xz:
      return std::make_unique<XzDecoder>(std::move(file), memory);
    case Container::zstd:
      return std::make_unique<ZstdDecoder>(std::move(file), memory);
    case Container::bam:
      file.refuse("this looks like BAM; convert it with samtools fasta");
    case Container::cram:
      // Decoding CRAM can fetch reference sequences from the network.
      file.refuse("this looks like CRAM; convert it with samtools fastq");
  }
  return std::make_unique<PlainSource>(std::move(file));
}

}  // namespace

std::unique_ptr<ByteSource> decompress(InputFile file, const InputOptions& options) {
  // A thread that waits on an idle pipe could not be stopped when the parser finds an error.
  const bool ahead =
      options.read_ahead && file.is_regular() && file.container() != Container::plain;
  auto source = make_decoder(std::move(file), options.decoder_memory);
  return ahead ? read_ahead(std::move(source)) : std::move(source);
}

}  // namespace exsa
