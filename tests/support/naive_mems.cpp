#include "support/naive_mems.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "util/letter_codes.h"

namespace exsa::test {
namespace {

bool occurs_twice(const std::string& text, const std::string& part) {
  return text.find(part) != text.rfind(part);
}

}  // namespace

NaiveMems::NaiveMems(std::vector<std::string> records, std::vector<std::string> queries,
                     Alphabet alphabet, std::uint64_t min_length, bool forward_only)
    : records_(std::move(records)), queries_(std::move(queries)), min_length_(min_length) {
  for (std::size_t query = 0; query < queries_.size(); ++query) {
    offsets_.push_back(statistics_.size());
    statistics_.resize(statistics_.size() + queries_[query].size());
    for (std::size_t record = 0; record < records_.size(); ++record) {
      compare({.query = query, .record = record}, queries_[query], alphabet);
      if (forward_only || alphabet != Alphabet::dna) continue;
      compare({.query = query, .record = record, .reverse = true},
              reverse_complement(queries_[query]), alphabet);
    }
  }
}

void NaiveMems::compare(Mem pair, const std::string& strand, Alphabet alphabet) {
  const LetterCodes& codes = LetterCodes::of(alphabet);
  const std::string& record = records_[pair.record];
  const auto agree = [&](std::size_t in_strand, std::size_t in_record) {
    return in_strand < strand.size() && in_record < record.size() &&
           strand[in_strand] == record[in_record] &&
           LetterCodes::is_letter(codes.code(record[in_record]));
  };
  for (std::size_t at = 0; at < strand.size(); ++at) {
    for (pair.start = 0; pair.start < record.size(); ++pair.start) {
      if (!agree(at, pair.start) || agree(at - 1, pair.start - 1)) continue;
      for (pair.length = 1; agree(at + pair.length, pair.start + pair.length);) ++pair.length;
      pair.query_start = pair.reverse ? strand.size() - at - pair.length : at;
      if (pair.length >= min_length_) mems_.push_back(pair);
      for (std::size_t skipped = 0; skipped < pair.length; ++skipped) {
        std::uint64_t& longest = statistics_[offsets_[pair.query] + pair.query_start + skipped];
        longest = std::max(longest, pair.length - skipped);
      }
    }
  }
}

bool NaiveMems::is_unique(const Mem& mem, bool also_in_query) const {
  const std::string letters = records_[mem.record].substr(mem.start, mem.length);
  for (std::size_t record = 0; record < records_.size(); ++record) {
    if (record != mem.record && records_[record].find(letters) != std::string::npos) return false;
  }
  return !occurs_twice(records_[mem.record], letters) &&
         !(also_in_query &&
           occurs_twice(queries_[mem.query], mem.reverse ? reverse_complement(letters) : letters));
}

bool NaiveMems::is_supermaximal(const Mem& mem) const {
  const std::size_t at = offsets_[mem.query] + mem.query_start;
  return statistics_[at] == mem.length &&
         (mem.query_start == 0 || statistics_[at - 1] <= mem.length);
}

std::vector<Mem> NaiveMems::mems(MemKind kind) const {
  std::vector<Mem> kept;
  std::ranges::copy_if(mems_, std::back_inserter(kept), [&](const Mem& mem) {
    return (kind != MemKind::mum || is_unique(mem, true)) &&
           (kind != MemKind::mumreference || is_unique(mem, false)) &&
           (kind != MemKind::smem || is_supermaximal(mem));
  });
  std::ranges::sort(kept, {}, [](const Mem& mem) {
    const std::uint64_t along_strand =
        mem.reverse ? ~(mem.query_start + mem.length) : mem.query_start;
    return std::tuple(mem.query, mem.reverse, along_strand, mem.record, mem.start);
  });
  return kept;
}

}  // namespace exsa::test
