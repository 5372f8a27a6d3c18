#include "api/alignment_callback.h"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "io/sequence/sam_flags.h"

namespace exsa {
namespace {

using Kind = ReadAlignment::Kind;

Kind kind_of(unsigned flags) {
  if ((flags & kSamUnmapped) != 0) return Kind::unmapped;
  if ((flags & kSamSecondary) != 0) return Kind::secondary;
  return (flags & kSamSupplementary) != 0 ? Kind::supplementary : Kind::primary;
}

/// Sets the fields that follow from the CIGAR, but for its text, which goes to `cigar`.
void describe_path(const Alignment& alignment, ReadAlignment& result, std::string& cigar) {
  result.end = result.start = alignment.place.start;
  for (const auto [operation, length] : alignment.cigar) {
    if (operation == CigarOperation::soft_clip || operation == CigarOperation::hard_clip) {
      if (cigar.empty()) result.read_start = result.read_end = length;
      continue;
    }
    fmt::format_to(std::back_inserter(cigar), "{}{}", length, "MID"[static_cast<int>(operation)]);
    if (operation != CigarOperation::deletion) result.read_end += length;
    if (operation != CigarOperation::insertion) result.end += length;
  }
  if (!result.reverse) return;
  result.read_start =
      result.read_length - std::exchange(result.read_end, result.read_length - result.read_start);
}

/// Packs a ReadAlignment, whose views then give only the sizes of the name and the CIGAR behind it.
class AlignmentPacker final : public ResultEncoder<Alignment> {
 public:
  void append(const Alignment& alignment, std::string& bytes) override {
    const auto has = [&](unsigned flag) { return (alignment.flags & flag) != 0; };
    ReadAlignment result{.name = alignment.read.name,
                         .mate = has(kSamFirstMate) + 2U * has(kSamSecondMate),
                         .kind = kind_of(alignment.flags),
                         .read_length = alignment.read.sequence.size()};
    cigar_.clear();
    if (result.kind != Kind::unmapped) {
      result.record = alignment.place.record;
      result.reverse = has(kSamReverse);
      result.proper_pair = has(kSamProperPair);
      result.mapping_quality = alignment.mapping_quality;
      describe_path(alignment, result, cigar_);
      result.cigar = cigar_;
    }
    for (const auto& [name, value] : alignment.tags) {
      if (name == "NM") result.edit_distance = std::get<std::int64_t>(value);
      if (name == "AS") result.score = std::get<std::int64_t>(value);
    }
    bytes.append(reinterpret_cast<const char*>(&result), sizeof result);
    bytes.append(result.name).append(cigar_);
  }

 private:
  std::string cigar_;
};

}  // namespace

std::unique_ptr<ResultEncoder<Alignment>> AlignmentCallback::make_encoder(
    RecordFinder& /*records*/) const {
  return std::make_unique<AlignmentPacker>();
}

void AlignmentCallback::write(std::string_view bytes) {
  const auto take = [&](std::size_t size) {
    return std::exchange(bytes, bytes.substr(size)).substr(0, size);
  };
  while (!bytes.empty()) {
    auto result =
        load<ReadAlignment>(reinterpret_cast<const std::byte*>(take(sizeof(ReadAlignment)).data()));
    result.name = take(result.name.size());
    result.cigar = take(result.cigar.size());
    // A read or pair starts with the one line of its first mate that is primary or unmapped.
    reads_ += result.mate < 2 && (result.kind == Kind::primary || result.kind == Kind::unmapped);
    result.read = reads_ - 1;
    visit_(result);
  }
}

}  // namespace exsa
