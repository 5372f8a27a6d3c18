#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>

#include "exsa/named.h"
#include "search/patterns/find.h"
#include "search/patterns/pcr.h"

namespace exsa {

inline PatternHit public_value(const PatternOccurrence& occurrence) {
  return {.pattern = occurrence.pattern.number,
          .record = occurrence.locus.record,
          .start = occurrence.locus.start,
          .reverse = occurrence.locus.reverse,
          .mismatches = occurrence.mismatches};
}

inline std::uint64_t public_value(const PatternTally& tally) { return tally.count; }

struct GenomeCount {
  std::uint64_t genome;
  std::uint64_t count;
};

inline GenomeCount public_value(const PatternInGenome& tally) {
  return {tally.genome, tally.count};
}

inline PcrProduct public_value(const PrimedProduct& primed) { return primed.product; }

/// Hands results to a library's caller. Threads pack them as plain bytes, which wait for their turn
/// as any output does. A pattern's name is packed only with its first result.
template <class Result>
class CallbackSink final : public ResultSink<Result> {
 public:
  using Value = decltype(public_value(std::declval<Result>()));
  using Visitor = std::function<void(const Named<Value>&)>;

  explicit CallbackSink(Visitor visit) : visit_(std::move(visit)) {}

  std::unique_ptr<ResultEncoder<Result>> make_encoder(RecordFinder& /*records*/) const override {
    return std::make_unique<Packer>();
  }

  void write(std::string_view bytes) override {
    while (!bytes.empty()) {
      const auto item = load<Item>(reinterpret_cast<const std::byte*>(bytes.data()));
      bytes.remove_prefix(sizeof item);
      if (item.name_bytes != kSameName) {
        name_ = bytes.substr(0, item.name_bytes);
        bytes.remove_prefix(item.name_bytes);
      }
      visit_({.query_name = name_, .query_length = item.length, .result = item.value});
    }
  }

 private:
  static constexpr std::uint64_t kSameName = kAllOnes;

  struct Item {
    std::uint64_t name_bytes;  ///< Of the name that follows, or kSameName.
    std::uint64_t length;
    Value value;
  };

  class Packer final : public ResultEncoder<Result> {
   public:
    void append(const Result& result, std::string& bytes) override {
      const QueryView& pattern = result.pattern;
      const bool is_first = std::exchange(latest_, pattern.number) != pattern.number;
      const Item item{.name_bytes = is_first ? pattern.name.size() : kSameName,
                      .length = pattern.sequence.size(),
                      .value = public_value(result)};
      bytes.append(reinterpret_cast<const char*>(&item), sizeof item);
      if (is_first) bytes += pattern.name;
    }

   private:
    std::uint64_t latest_ = kAllOnes;
  };

  Visitor visit_;
  std::string name_;
};

}  // namespace exsa
