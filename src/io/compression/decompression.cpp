#include "io/compression/decompression.h"

#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <bit>
#include <new>
#include <utility>

#include "io/compression/decoder.h"
#include "io/compression/gzip_decoder.h"
#include "io/compression/read_ahead.h"
#include "util/bits.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

class PlainSource final : public ByteSource {
 public:
  explicit PlainSource(InputFile file) : file_(std::move(file)) {}
  std::size_t read(std::span<char> bytes) override { return file_.read(bytes); }

 private:
  InputFile file_;
};

class Bzip2Decoder final : public Decoder {
 public:
  Bzip2Decoder(InputFile file, const InputOptions& options)
      : Decoder(std::move(file), "bzip2"), frugal_(options.decoder_memory < kFastMemory) {
    if (options.decoder_memory < kFrugalMemory) refuse_memory(kFrugalMemory, options);
  }
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  // From the bzip2 manual, for the largest block size.
  static constexpr std::uint64_t kFastMemory = 3'700'000;
  static constexpr std::uint64_t kFrugalMemory = 2'350'000;

  bool begin_stream() override {
    if (!starts_with_magic("BZh")) return false;
    BZ2_bzDecompressEnd(&stream_);
    if (BZ2_bzDecompressInit(&stream_, 0, frugal_) != BZ_OK) throw std::bad_alloc();
    return true;
  }

  bool decode(std::span<char>& room) override {
    stream_.next_in = input_.data();
    stream_.avail_in = static_cast<unsigned>(input_.size());
    stream_.next_out = room.data();
    stream_.avail_out = static_cast<unsigned>(room.size());
    const int status = BZ2_bzDecompress(&stream_);
    if (status == BZ_MEM_ERROR) throw std::bad_alloc();
    if (status != BZ_OK && status != BZ_STREAM_END) refuse_damaged();
    input_ = input_.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    return status == BZ_STREAM_END;
  }

  bz_stream stream_{};
  bool frugal_;
};

class XzDecoder final : public Decoder {
 public:
  XzDecoder(InputFile file, InputOptions options)
      : Decoder(std::move(file), "xz"), options_(std::move(options)) {}
  ~XzDecoder() override { lzma_end(&stream_); }

 private:
  bool begin_stream() override {
    if (!starts_with_magic("\xfd\x37zXZ\0"sv)) return false;
    if (lzma_stream_decoder(&stream_, options_.decoder_memory, 0) != LZMA_OK)
      throw std::bad_alloc();
    return true;
  }

  bool allows_padding(std::uint64_t count) const override { return count % 4 == 0; }

  bool decode(std::span<char>& room) override {
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(input_.data());
    stream_.avail_in = input_.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(room.data());
    stream_.avail_out = room.size();
    const lzma_ret status = lzma_code(&stream_, LZMA_RUN);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status == LZMA_MEMLIMIT_ERROR) refuse_memory(lzma_memusage(&stream_), options_);
    if (status != LZMA_OK && status != LZMA_STREAM_END) refuse_damaged();
    input_ = input_.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    return status == LZMA_STREAM_END;
  }

  InputOptions options_;
  lzma_stream stream_{};
};

class ZstdDecoder final : public Decoder {
 public:
  ZstdDecoder(InputFile file, InputOptions options)
      : Decoder(std::move(file), "zstd"), options_(std::move(options)) {
    if (!context_) throw std::bad_alloc();
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }

 private:
  static constexpr std::uint64_t kOverhead = 512 * kKiB;  ///< What it holds beside the window.
  static constexpr std::size_t kLongestHeader = 18;

  bool begin_stream() override {
    const std::string_view header = look(kLongestHeader);
    if (is_skippable_zstd_frame(header)) return true;
    if (!starts_with_magic("\x28\xb5\x2f\xfd")) return false;
    check_window(look(kLongestHeader));
    return true;
  }

  /// The decoder holds the window that the frame's header gives (RFC 8878, section 3.1.1.1), or
  /// the whole content if that is smaller.
  void check_window(std::string_view header) const {
    constexpr char kSingleSegment = 0x20;
    const std::uint64_t content = ZSTD_getFrameContentSize(header.data(), header.size());
    if (content == ZSTD_CONTENTSIZE_ERROR) refuse_damaged();
    std::uint64_t window = content;
    if ((header[4] & kSingleSegment) == 0) {
      const std::uint64_t power = kKiB << ((header[5] & 0xff) >> 3);
      window = power + power / 8 * (header[5] & 7);
    }
    const std::uint64_t needed = std::min({window, content, kAllOnes / 2}) + kOverhead;
    if (needed <= options_.decoder_memory) return;
    // The program, too, refuses a window above 128 MiB unless it is told.
    const auto bits = std::bit_width(window - 1);
    refuse_memory(needed, options_, bits > 27 ? fmt::format(" --long={}", bits) : "");
  }

  bool decode(std::span<char>& room) override {
    ZSTD_inBuffer from{input_.data(), input_.size(), 0};
    ZSTD_outBuffer to{room.data(), room.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_.get(), &to, &from);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(status);
    if (error == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (error != ZSTD_error_no_error) refuse_damaged();
    input_ = input_.subspan(from.pos);
    room = room.subspan(to.pos);
    return status == 0;
  }

  InputOptions options_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
};

std::unique_ptr<ByteSource> make_decoder(InputFile file, const InputOptions& options) {
  switch (file.container()) {
    case Container::plain:
      break;
    case Container::gzip:
      return make_gzip_decoder(std::move(file));
    case Container::bzip2:
      return std::make_unique<Bzip2Decoder>(std::move(file), options);
    case Container::xz:
      return std::make_unique<XzDecoder>(std::move(file), options);
    case Container::zstd:
      return std::make_unique<ZstdDecoder>(std::move(file), options);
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
  auto source = make_decoder(std::move(file), options);
  return ahead ? read_ahead(std::move(source)) : std::move(source);
}

}  // namespace exsa
