#include "index/manifest.h"

#include <fmt/format.h>

#include <span>

#include "exsa/error.h"
#include "index/branch_coding.h"
#include "index/lcp_coding.h"
#include "index/manifest_json.h"
#include "io/file/data_file.h"
#include "text/packed_text.h"
#include "util/rebuild_advice.h"

namespace exsa {
namespace {

using nlohmann::json;

constexpr std::string_view kFormatName = "exsa-index";

/// The end of a manifest, which holds the checksum of all bytes before it.
std::string closing_for(std::string_view body) {
  return fmt::format(",\n  \"checksum\": \"{:016x}\"\n}}\n",
                     checksum(std::as_bytes(std::span(body))));
}

bool is_intact(std::string_view text) {
  const std::string_view body = text.substr(0, text.size() - closing_for("").size());
  return text.substr(body.size()) == closing_for(body);
}

/// Readers rely on these sizes, and on the limits that keep their arithmetic from overflowing.
bool is_consistent(const Manifest& manifest) {
  const IndexShape& shape = manifest.shape;
  if (shape.text_length > kMostPositions || shape.suffix_count >= shape.text_length ||
      shape.record_count > shape.text_length || shape.source_count > shape.record_count ||
      shape.source_count == 0 || shape.prefix_bits == 0 || shape.prefix_bits > 40) {
    return false;
  }
  const auto holds = [&](Part part, std::uint64_t entries, std::uint64_t entry_bytes) {
    return manifest.summary(part).bytes == entries * entry_bytes;
  };
  return holds(Part::text, shape.text_length * LetterCodes::of(shape.alphabet).bits() / 64 + 1,
               8) &&
         holds(Part::break_directory, divide_up(shape.text_length, 1 << kBreakTileBits) + 1, 8) &&
         holds(Part::records, shape.record_count + 1, 16) &&
         holds(Part::record_hashes, shape.record_count, 8) &&
         holds(Part::sources, shape.source_count + 1, 16) &&
         holds(Part::sa, shape.suffix_count, shape.position_bytes()) &&
         holds(Part::prefixes, (std::uint64_t{1} << shape.prefix_bits) + 1,
               shape.position_bytes()) &&
         holds(Part::lcp, shape.suffix_count, 1) &&
         holds(Part::lcp_directory, divide_up(shape.suffix_count, kLcpBlock), 8) &&
         (!manifest.has_branches || holds(Part::branches, branch_bytes(shape), 1));
}

Manifest read_fields(const json& root) {
  Manifest manifest{.shape = root.at("index").get<IndexShape>(),
                    .build = root.at("build").get<BuildReport>(),
                    .has_branches = root.at("files").contains("branches")};
  for (const Part part : manifest.stored_parts()) {
    const auto place = static_cast<std::size_t>(part);
    const json& file = root.at("files").at(std::string(kPartNames.at(place)));
    manifest.parts.at(place) = {
        .bytes = file.at("bytes").get<std::uint64_t>(),
        .checksum = std::strtoull(file.at("checksum").get<std::string>().c_str(), nullptr, 16)};
  }
  return manifest;
}

}  // namespace

PhaseReport BuildReport::total() const {
  PhaseReport sum{.name = "total"};
  for (const PhaseReport& phase : phases) {
    sum.seconds += phase.seconds;
    sum.bytes_read += phase.bytes_read;
    sum.bytes_written += phase.bytes_written;
  }
  return sum;
}

std::vector<Part> Manifest::stored_parts() const {
  std::vector<Part> stored;
  for (std::size_t place = 0; place < kPartCount; ++place) {
    const auto part = static_cast<Part>(place);
    if (part != Part::branches || has_branches) stored.push_back(part);
  }
  return stored;
}

Span Manifest::checksums_of(Part part) const {
  Span bytes;
  const auto place = static_cast<std::size_t>(part);
  for (std::size_t at = part == Part::branches ? place : 0; at <= place; ++at) {
    bytes = {bytes.end,
             bytes.end + divide_up(parts.at(at).bytes, kPageBytes) * sizeof(std::uint64_t)};
  }
  return bytes;
}

std::uint64_t Manifest::total_bytes() const {
  std::uint64_t bytes = 0;
  for (const Part part : stored_parts()) bytes += summary(part).bytes + checksums_of(part).size();
  return bytes;
}

std::string format_manifest(const Manifest& manifest) {
  json root{{"format", kFormatName},
            {"format_version", kFormatVersion},
            {"index", manifest.shape},
            {"build", manifest.build}};
  for (const Part part : manifest.stored_parts()) {
    const PartSummary& file = manifest.summary(part);
    root["files"][part_path({}, part).string()] = {
        {"bytes", file.bytes}, {"checksum", fmt::format("{:016x}", file.checksum)}};
  }
  std::string text = root.dump(2);
  text.resize(text.size() - std::string_view("\n}").size());
  return text + closing_for(text);
}

Manifest parse_manifest(std::string_view text, const std::filesystem::path& path) {
  const auto damaged = [&](std::string_view cause) {
    return IndexError(fmt::format("{}: {}; {}", path.string(), cause, rebuild_advice()));
  };
  try {
    const json root = json::parse(text);
    if (root.at("format") != kFormatName) throw damaged("this is not the manifest of an index");
    // A newer version may close its manifest in another way, so this comes before the checksum.
    if (const auto version = root.at("format_version").get<std::int64_t>();
        version > kFormatVersion) {
      throw IndexError(fmt::format(
          "{}: the index has format version {}, and this exsa reads up to {}; use a newer exsa",
          path.string(), version, kFormatVersion));
    }
    if (!is_intact(text)) throw damaged("the manifest does not match its checksum");
    Manifest manifest = read_fields(root);
    if (!is_consistent(manifest)) throw damaged("the sizes in the manifest do not agree");
    return manifest;
  } catch (const json::exception&) {
    throw damaged("the manifest is cut short or altered");
  }
}

}  // namespace exsa
