#include "search/reads/seed_store.h"

#include <algorithm>

#include "extmem/memory_sort.h"

namespace exsa {
namespace {

constexpr std::uint64_t kPageWords = kPageBytes / sizeof(std::uint64_t);
/// The low bits of a sort key say where the seed is, and the rest are its first letters.
constexpr unsigned kPlaceBits = 24;

/// The words of the probe follow this. A seed lies within a page, and ones fill what is left.
struct Header {
  std::uint32_t query;
  std::uint16_t length;
  std::uint16_t begin;
  std::uint16_t size;
  std::uint16_t level;
  std::uint16_t ambiguous;
  std::uint8_t reverse;
  std::uint8_t forward_only;
  std::uint64_t key;
};
using HeaderWords = std::array<std::uint64_t, sizeof(Header) / sizeof(std::uint64_t)>;
constexpr std::size_t kHeaderWords = std::tuple_size_v<HeaderWords>;

Header header_at(const std::uint64_t* words) {
  return load<Header>(reinterpret_cast<const std::byte*>(words));
}

}  // namespace

std::uint64_t SeedStore::Writer::push(const Seed& seed, std::uint32_t query) {
  const std::size_t bucket = seed.key[0] / (kAllOnes / kBuckets + 1);
  const std::uint64_t size = kHeaderWords + seed.probe.word_count();
  std::uint64_t& filled = words_in_page_[bucket];
  if (filled + size > kPageWords) {
    for (; filled < kPageWords; ++filled) writer_.push(bucket, kAllOnes);
    filled = 0;
  }
  filled += size;

  const Header header{.query = query,
                      .length = static_cast<std::uint16_t>(seed.probe.length),
                      .begin = static_cast<std::uint16_t>(seed.begin),
                      .size = static_cast<std::uint16_t>(seed.size),
                      .level = static_cast<std::uint16_t>(seed.level),
                      .ambiguous = seed.probe.ambiguous,
                      .reverse = seed.probe.reverse,
                      .forward_only = seed.probe.forward_only,
                      .key = seed.key[0]};
  for (const std::uint64_t word : std::bit_cast<HeaderWords>(header)) writer_.push(bucket, word);
  for (const std::uint64_t word : std::span(seed.probe.words, size - kHeaderWords)) {
    writer_.push(bucket, word);
  }
  return size * sizeof(std::uint64_t);
}

SeedStore::Reader::Reader(SeedStore& store, unsigned letter_bits, MemoryBudget& budget,
                          std::uint64_t memory)
    : buckets_(store.buckets_), letter_bits_(static_cast<std::uint8_t>(letter_bits)) {
  constexpr std::uint64_t kShortestSeed = kHeaderWords + 1;
  const std::uint64_t pages =
      std::clamp<std::uint64_t>(memory / (kShortestSeed + 1) * kShortestSeed / kPageBytes, 1,
                                low_bits(kPlaceBits) / kPageWords);
  words_ = Buffer<std::uint64_t>(budget, pages * kPageWords + 1);  // With the last probe's spare.
  order_ = Buffer<std::uint64_t>(budget, words_.size() / kShortestSeed);
}

Seed SeedStore::Reader::seed_at(std::size_t word) const {
  const Header header = header_at(&words_[word]);
  return {.probe = {.words = &words_[word + kHeaderWords],
                    .length = header.length,
                    .letter_bits = letter_bits_,
                    .ambiguous = header.ambiguous != 0,
                    .reverse = header.reverse != 0,
                    .forward_only = header.forward_only != 0},
          .begin = header.begin,
          .size = header.size,
          .key = {header.key},
          .level = header.level};
}

std::span<const std::uint64_t> SeedStore::Reader::sort(std::span<const std::uint64_t> words) {
  std::size_t count = 0;
  for (std::size_t word = 0; word < words.size();) {
    if (words[word] == kAllOnes) {
      word = round_up(word + 1, kPageWords);
      continue;
    }
    const Seed seed = seed_at(word);
    order_[count++] = (seed.key[0] & ~low_bits(kPlaceBits)) | word;
    word += kHeaderWords + seed.probe.word_count();
  }
  sort_in_memory(order_.first(count));
  return order_.first(count);
}

void SeedStore::Reader::read(std::size_t bucket, std::size_t group, const Visitor& visit) {
  const std::span pages = words_.first(words_.size() - 1);
  for (std::uint64_t offset = 0; offset < buckets_.stored_bytes(bucket);
       offset += pages.size_bytes()) {
    for (auto order = sort(buckets_.read(bucket, offset, pages)); !order.empty();) {
      seeds_.clear();
      queries_.clear();
      for (const std::uint64_t key : order.first(std::min(group, order.size()))) {
        const std::size_t word = key & low_bits(kPlaceBits);
        seeds_.push_back(seed_at(word));
        queries_.push_back(header_at(&words_[word]).query);
      }
      visit(seeds_, queries_);
      order = order.subspan(seeds_.size());
    }
  }
}

}  // namespace exsa
