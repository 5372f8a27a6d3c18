#include "construct/lcp/pair_file.h"

#include <algorithm>
#include <utility>

namespace exsa {
namespace {

constexpr std::uint64_t kPairsInChunk = 2048;

}  // namespace

class PairFile::Scanner final : public ItemScanner {
 public:
  Scanner(const PairFile& pairs, std::function<Uint128(std::uint64_t, std::uint64_t)> make,
          MemoryBudget& budget)
      : pairs_(pairs),
        make_(std::move(make)),
        bytes_(budget, kPairsInChunk * 2 * pairs.width_ + sizeof(std::uint64_t)),
        items_(budget, kPairsInChunk, Contents::any) {}

  Selection scan(std::uint64_t chunk, const Bounds& bounds) override {
    const std::uint64_t width = pairs_.width_;
    const std::uint64_t first = chunk * kPairsInChunk;
    const std::span bytes =
        bytes_.first(std::min(kPairsInChunk, pairs_.size() - first) * 2 * width);
    pairs_.file_.read(first * 2 * width, bytes);
    const auto integer = [&](std::size_t at) {
      return load<std::uint64_t>(&bytes[at]) & low_bits(8 * width);
    };
    Selector selector(bounds, items_.data());
    for (std::size_t at = 0; at < bytes.size(); at += 2 * width) {
      selector.offer(make_(integer(at), integer(at + width)));
    }
    return selector.selection();
  }

 private:
  const PairFile& pairs_;
  std::function<Uint128(std::uint64_t, std::uint64_t)> make_;
  Buffer<std::byte> bytes_;
  Buffer<Uint128> items_;
};

ItemSource PairFile::items(std::function<Uint128(std::uint64_t, std::uint64_t)> make,
                           MemoryBudget& budget) const {
  return {.chunk_count = divide_up(size(), kPairsInChunk),
          .rank_count = size(),
          .make_scanner = [this, make = std::move(make), &budget] {
            return std::make_unique<Scanner>(*this, make, budget);
          }};
}

}  // namespace exsa
