#include "api/alignment_callback.h"

#include <string>
#include <utility>

#include "formats/alignments/path_text.h"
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
    if (is_clip(operation)) {
      if (cigar.empty()) result.read_start = result.read_end = length;
      continue;
    }
    append_cigar_step({operation, length}, cigar);
    if (operation != CigarOperation::deletion) result.read_end += length;
    if (operation != CigarOperation::insertion) result.end += length;
  }
  if (!result.reverse) return;
  result.read_start =
      result.read_length - std::exchange(result.read_end, result.read_length - result.read_start);
}

/// Its views then give only the sizes of the name and the CIGAR behind it.
void pack(const ReadAlignment& result, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&result), sizeof result);
  bytes.append(result.name).append(result.cigar);
}

class AlignmentPacker final : public ResultEncoder<Alignment>, public ResultEncoder<LongAlignment> {
 public:
  void append(const LongAlignment& alignment, std::string& bytes) override {
    cigar_.clear();
    if (!alignment.has(kSamUnmapped)) {
      for_each_cigar_step(alignment, false,
                          [&](const CigarStep& step) { append_cigar_step(step, cigar_); });
    }
    pack({.name = alignment.name,
          .kind = kind_of(alignment.flags),
          .read_length = alignment.query_length,
          .read_start = alignment.query.begin,
          .read_end = alignment.query.end,
          .record = alignment.record,
          .start = alignment.reference.begin,
          .end = alignment.reference.end,
          .reverse = alignment.has(kSamReverse),
          .mapping_quality = alignment.mapping_quality,
          .cigar = cigar_,
          .edit_distance = alignment.tally.edit_distance(),
          .score = alignment.score},
         bytes);
  }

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
    pack(result, bytes);
  }

 private:
  std::string cigar_;
};

}  // namespace

std::unique_ptr<ResultEncoder<Alignment>> AlignmentCallback::make_encoder(
    RecordFinder& /*records*/) const {
  return std::make_unique<AlignmentPacker>();
}

std::unique_ptr<ResultEncoder<LongAlignment>> AlignmentCallback::make_long_encoder() {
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
