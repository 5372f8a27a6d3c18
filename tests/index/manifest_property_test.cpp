#include <gmock/gmock.h>

#include <random>

#include "exsa/error.h"
#include "index/lcp_coding.h"
#include "index/manifest.h"
#include "text/packed_text.h"

namespace exsa {
namespace {

/// A manifest with the sizes that docs/format.md prescribes, for a text of any length.
Manifest random_manifest(std::mt19937_64& random) {
  Manifest manifest;
  IndexShape& shape = manifest.shape;
  shape.alphabet = static_cast<Alphabet>(random() % 3);
  shape.qualified_names = random() % 2 == 0;
  shape.text_length = 1 + (random() >> (24 + random() % 40));
  shape.suffix_count = random() % shape.text_length;
  shape.record_count = 1 + random() % shape.text_length;
  shape.source_count = 1 + random() % shape.record_count;
  shape.prefix_bits = 1 + random() % 30;

  for (PartSummary& part : manifest.parts) part = {.bytes = random() % 9999, .checksum = random()};
  const auto set_size = [&](Part part, std::uint64_t bytes) {
    manifest.parts.at(static_cast<std::size_t>(part)).bytes = bytes;
  };
  set_size(Part::text, (shape.text_length * LetterCodes::of(shape.alphabet).bits() / 64 + 1) * 8);
  set_size(Part::break_directory, (divide_up(shape.text_length, 1 << kBreakTileBits) + 1) * 8);
  set_size(Part::records, (shape.record_count + 1) * 16);
  set_size(Part::record_hashes, shape.record_count * 8);
  set_size(Part::sources, (shape.source_count + 1) * 16);
  set_size(Part::sa, shape.suffix_count * shape.position_bytes());
  set_size(Part::prefixes, ((std::uint64_t{1} << shape.prefix_bits) + 1) * shape.position_bytes());
  set_size(Part::lcp, shape.suffix_count);
  set_size(Part::lcp_directory, divide_up(shape.suffix_count, kLcpBlock) * 8);
  manifest.has_branches = random() % 2 == 0;
  set_size(Part::branches, divide_up(shape.suffix_count, shape.alphabet == Alphabet::dna ? 4 : 1));

  manifest.build = {.version = "1.\"0\"\n", .algorithm = "auto", .memory = random()};
  manifest.build.phases.push_back({.name = "sort", .seconds = 0.25, .bytes_read = random()});
  return manifest;
}

/// The message with which `text` is refused, or nothing.
std::string refusal_of(const std::string& text) {
  try {
    parse_manifest(text, "x/manifest.json");
    return "";
  } catch (const IndexError& error) {
    return error.what();
  }
}

TEST(ManifestProperty, ReadsWhatItWrote) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 200; ++round) {
    const Manifest written = random_manifest(random);
    const Manifest read = parse_manifest(format_manifest(written), "manifest.json");
    ASSERT_EQ(read.shape.text_length, written.shape.text_length);
    ASSERT_EQ(read.stored_parts(), written.stored_parts());
    const Part last = read.stored_parts().back();
    ASSERT_EQ(read.summary(last).checksum, written.summary(last).checksum);
    ASSERT_EQ(format_manifest(read), format_manifest(written));
  }
}

TEST(ManifestProperty, RefusesEveryCutAndAChangeOfEveryByte) {
  std::mt19937_64 random(2);
  const std::string text = format_manifest(random_manifest(random));
  for (std::size_t at = 0; at < text.size(); ++at) {
    std::string altered = text;
    altered[at] = static_cast<char>(altered[at] ^ (1 << (random() % 8)));
    ASSERT_THAT(refusal_of(altered), testing::StartsWith("x/manifest.json: ")) << altered;
    ASSERT_THAT(refusal_of(text.substr(0, at)), testing::StartsWith("x/manifest.json: ")) << at;
  }
}

TEST(ManifestProperty, RefusesCountsThatDisagreeUnderARightChecksum) {
  std::mt19937_64 random(3);
  for (const auto count : {&IndexShape::suffix_count, &IndexShape::record_count,
                           &IndexShape::source_count, &IndexShape::prefix_bits}) {
    // The larger steps vanish from a size that overflows.
    for (unsigned bit = 0; bit < 64; ++bit) {
      Manifest manifest = random_manifest(random);
      manifest.shape.*count += std::uint64_t{1} << bit;
      ASSERT_THAT(refusal_of(format_manifest(manifest)), testing::HasSubstr("do not agree")) << bit;
    }
  }
}

TEST(ManifestProperty, RefusesAVersionThatIsNoWholeNumber) {
  for (const std::string version : {"1e300", "1.5", "\"1\"", "null"}) {
    EXPECT_THAT(refusal_of(R"({"format": "exsa-index", "format_version": )" + version + "}"),
                testing::HasSubstr("restore the index"));
  }
}

}  // namespace
}  // namespace exsa
