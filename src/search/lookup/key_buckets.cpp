#include "search/lookup/key_buckets.h"

#include <algorithm>

#include "extmem/merge/memory_sort.h"

namespace exsa {
namespace {

/// A look-up lies within a page, as the pages of several writers mix. Ones fill what is left.
constexpr std::uint64_t kPageWords = kPageBytes / sizeof(std::uint64_t);
/// The low bits of a sort key say where the look-up is, and the rest are its first letters.
constexpr unsigned kPlaceBits = 24;
constexpr std::uint64_t kMostBuckets = 1024;
constexpr std::size_t kLargestGroup = 4 * kKiB;
/// Larger blocks and larger sorts only miss the processor's caches.
constexpr std::uint64_t kLargestWriter = 16 * kMiB;
constexpr std::uint64_t kUsualBucketBytes = 1 * kMiB;
/// A thread can sort a bucket of several times the usual size.
constexpr std::uint64_t kMemoryPerUsualBucket = 24;

std::size_t bucket_count(IndexAccess& access, const LookupRules& rules,
                         std::uint64_t writer_memory) {
  Workspace& workspace = access.workspace();
  const std::uint64_t bytes = rules.expected * (rules.expected_words + 1) * sizeof(std::uint64_t);
  const std::uint64_t usual_bytes = workspace.buffer_bytes(
      std::clamp(writer_memory / kMemoryPerUsualBucket, kPageBytes, kUsualBucketBytes));
  const std::uint64_t wanted = std::max(bytes / usual_bytes, 8UL * workspace.threads());
  // Each bucket takes a page of each writer's memory, and wastes part of an extent on disk.
  const std::uint64_t most = std::min(
      {kMostBuckets, subtract_or_zero(writer_memory / kPageBytes, BucketWriter::kSpareBlocks),
       workspace.scratch().room() / 8 / ScratchSpace::kExtentBytes});
  return std::max<std::uint64_t>(1, std::min(wanted, most));
}

}  // namespace

KeyBuckets::KeyBuckets(IndexAccess& access, const LookupRules& rules, std::uint64_t memory)
    : workspace_(access.workspace()),
      letter_bits_(access.index().codes().bits()),
      prefix_bits_(access.index().shape().prefix_bits),
      writer_memory_(std::min(memory / 8 * 7, kLargestWriter)),
      buckets_(workspace_, bucket_count(access, rules, writer_memory_)),
      choice_bits_(std::min(bits_for(count() - 1) + 2, static_cast<unsigned>(prefix_bits_))),
      bucket_of_(std::size_t{1} << choice_bits_) {
  PrefixTable table(access.index(), workspace_.memory(), Caching::random(0));
  const std::uint64_t ranks_per_bucket = access.index().shape().suffix_count / count() + 1;
  for (std::uint64_t bits = 0; bits < bucket_of_.size(); ++bits) {
    const Rank rank = table.first_rank(bits << (prefix_bits_ - choice_bits_));
    bucket_of_[bits] = static_cast<std::uint16_t>(std::min(rank / ranks_per_bucket, count() - 1));
  }
}

inline std::uint64_t KeyBuckets::first_bits(const Lookup& lookup) const {
  // Unlike PackedPattern::word, this must not read past the look-up's last word.
  const std::uint64_t bit = std::uint64_t{lookup.key_start} * letter_bits_;
  const std::uint64_t second = lookup.words[std::min(bit / 64 + 1, lookup.words.size() - 1)];
  return bits_across(lookup.words[bit / 64], second, bit % 64) &
         high_bits(std::uint64_t{lookup.key_length} * letter_bits_);
}

KeyBuckets::Writer::Writer(KeyBuckets& buckets)
    : buckets_(buckets),
      writer_(buckets.buckets_, buckets.writer_memory_),
      words_in_page_(buckets.count()) {}

void KeyBuckets::Writer::push(const Lookup& lookup) {
  const std::size_t bucket =
      buckets_.bucket_of_[buckets_.first_bits(lookup) >> (64 - buckets_.choice_bits_)];
  const std::size_t size = 1 + lookup.words.size();
  std::size_t filled = words_in_page_[bucket];
  if (filled + size > kPageWords) {
    for (; filled < kPageWords; ++filled) writer_.push(bucket, kAllOnes);
    filled = 0;
  }
  words_in_page_[bucket] = static_cast<std::uint16_t>(filled + size);
  writer_.push(bucket, lookup.head());
  for (const std::uint64_t word : lookup.words) writer_.push(bucket, word);
  ++lookup_count_;
  const bool is_short =
      std::uint64_t{lookup.key_length} * buckets_.letter_bits_ <= buckets_.prefix_bits_;
  short_keys_ += is_short;
  settled_by_table_ += is_short && lookup.want == Want::count;
}

void KeyBuckets::Writer::finish() {
  writer_.finish();
  buckets_.lookup_count_ += lookup_count_;
  buckets_.short_keys_ += short_keys_;
  buckets_.settled_by_table_ += settled_by_table_;
}

KeyBuckets::Reader::Reader(KeyBuckets& buckets, std::uint64_t memory)
    : buckets_(buckets), group_lease_(buckets.workspace_.memory(), kLargestGroup * sizeof(Lookup)) {
  // A look-up has at least two words, and one more in `order_`. So `words_` gets two thirds.
  std::uint64_t largest = kPageBytes;
  for (std::size_t bucket = 0; bucket < buckets.count(); ++bucket) {
    largest = std::max(largest, buckets.buckets_.stored_bytes(bucket));
  }
  const std::uint64_t bytes = buckets.workspace_.buffer_bytes(
      std::min(largest, subtract_or_zero(memory, group_lease_.bytes() + kPageBytes) / 3 * 2));
  const std::uint64_t pages =
      std::clamp<std::uint64_t>(bytes / kPageBytes, 1, low_bits(kPlaceBits) / kPageWords);
  MemoryBudget& budget = buckets.workspace_.memory();
  words_ = Buffer<std::uint64_t>(budget, pages * kPageWords + 1);  // With the last key's spare.
  order_ = Buffer<std::uint64_t>(budget, words_.size() / 2);
  group_.reserve(kLargestGroup);
}

std::span<const std::uint64_t> KeyBuckets::Reader::sort(std::span<const std::uint64_t> words) {
  std::size_t count = 0;
  for (std::size_t word = 0; word < words.size();) {
    if (words[word] == kAllOnes) {
      word = round_up(word + 1, kPageWords);
      continue;
    }
    const Lookup lookup = Lookup::at(&words[word]);
    order_[count++] = (buckets_.first_bits(lookup) & ~low_bits(kPlaceBits)) | word;
    word += 1 + lookup.words.size();
  }
  sort_in_memory(order_.first(count));
  return order_.first(count);
}

void KeyBuckets::Reader::read(std::size_t bucket, std::size_t group,
                              const std::function<void(std::span<Lookup>)>& visit) {
  constexpr std::size_t kAhead = 8;  // Enough prefetches to hide a miss.
  const std::span pages = words_.first(words_.size() - 1);
  for (std::span<std::uint64_t> words; !(words = buckets_.buckets_.take(bucket, pages)).empty();) {
    const std::span order = sort(words);
    for (std::size_t at = 0; at < order.size(); ++at) {
      const std::uint64_t later = order[std::min(at + kAhead, order.size() - 1)];
      __builtin_prefetch(&words[later & low_bits(kPlaceBits)]);
      group_.push_back(Lookup::at(&words[order[at] & low_bits(kPlaceBits)]));
      if (group_.size() < std::min(group, kLargestGroup) && at + 1 < order.size()) continue;
      visit(group_);
      group_.clear();
    }
  }
}

}  // namespace exsa
