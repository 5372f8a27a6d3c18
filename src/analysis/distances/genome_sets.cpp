#include "analysis/distances/genome_sets.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "io/file/data_file.h"

namespace exsa {
namespace {

/// The k-mers and the shape, which is twice the number of genomes, plus one if they lack them.
constexpr std::size_t kSetHeader = 2;

}  // namespace

GenomeSets::Table::Table(GenomeSets& sets, MemoryBudget& budget, std::uint64_t memory)
    : sets_(sets),
      entries_(budget, memory / 4 * 3 / sizeof(std::uint32_t)),
      slots_(budget, std::bit_floor(memory / 4 / sizeof(std::uint32_t))) {}

void GenomeSets::Table::add(std::span<const std::uint32_t> genomes, bool is_lacking) {
  const std::size_t size = kSetHeader + round_up(genomes.size(), 2);
  if (filled_ + size > entries_.size() || 2 * count_ >= slots_.size()) flush();

  const auto shape = static_cast<std::uint32_t>(2 * genomes.size() + is_lacking);
  for (std::uint64_t hash = checksum(std::as_bytes(genomes));; ++hash) {
    std::uint32_t& slot = slots_[hash & (slots_.size() - 1)];
    if (slot == 0) {
      slot = static_cast<std::uint32_t>(filled_ + kSetHeader);
      entries_[filled_] = 1;
      entries_[filled_ + 1] = shape;
      std::ranges::copy(genomes, entries_.begin() + slot);
      filled_ += size;
      ++count_;
      return;
    }
    std::uint32_t* const entry = &entries_[slot - kSetHeader];
    if (entry[1] == shape && std::equal(genomes.begin(), genomes.end(), entry + kSetHeader)) {
      if (++entry[0] == std::numeric_limits<std::uint32_t>::max()) flush();
      return;
    }
  }
}

void GenomeSets::Table::flush() {
  std::ranges::fill(slots_, 0);
  const std::lock_guard lock(sets_.mutex_);
  for (std::size_t at = 0; at < filled_; at += 2) {
    sets_.stored_.push({entries_[at], entries_[at + 1]});
  }
  sets_.size_ += std::exchange(count_, 0);
  filled_ = 0;
}

GenomeSets::Reader::Reader(const GenomeSets& sets, MemoryBudget& budget)
    : numbers_(sets.stored_), genomes_(budget, sets.genome_count_ / 2 + 1) {}

std::optional<GenomeSet> GenomeSets::Reader::next() {
  if (numbers_.empty()) return std::nullopt;
  const GenomeSet set{.genomes = genomes_.first(numbers_->second / 2),
                      .is_lacking = numbers_->second % 2 != 0,
                      .kmers = static_cast<std::uint32_t>(numbers_->first)};
  ++numbers_;
  for (std::size_t at = 0; at < set.genomes.size(); at += 2, ++numbers_) {
    genomes_[at] = static_cast<std::uint32_t>(numbers_->first);
    genomes_[at + 1] = static_cast<std::uint32_t>(numbers_->second);
  }
  return set;
}

}  // namespace exsa
