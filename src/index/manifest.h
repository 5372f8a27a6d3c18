#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/alphabet.h"
#include "util/bits.h"
#include "util/coordinates.h"
#include "util/span.h"

namespace exsa {

inline constexpr unsigned kFormatVersion = 1;
inline constexpr std::string_view kManifestName = "manifest.json";
inline constexpr std::string_view kChecksumsName = "checksums";
/// The first release refuses a `checksums` file of another size, so the later table has its own.
inline constexpr std::string_view kBranchChecksumsName = "branches.checksums";

/// The data files of an index, in the order of their page checksums. See docs/format.md.
enum class Part {
  text,
  breaks,
  break_directory,
  records,
  record_names,
  record_hashes,
  sources,
  source_names,
  sa,
  prefixes,
  lcp,
  lcp_large,
  lcp_directory,
  branches,  ///< The only one that an index may lack.
};
inline constexpr std::size_t kPartCount = 14;
inline constexpr std::array<std::string_view, kPartCount> kPartNames{
    "text",          "breaks",        "breaks.directory",
    "records",       "records.names", "records.hashes",
    "sources",       "sources.names", "sa",
    "prefixes",      "lcp",           "lcp.large",
    "lcp.directory", "branches"};

inline std::filesystem::path part_path(const std::filesystem::path& index, Part part) {
  return index / kPartNames.at(static_cast<std::size_t>(part));
}

/// The file that holds the page checksums of a part.
inline std::filesystem::path checksums_path(const std::filesystem::path& index, Part part) {
  return index / (part == Part::branches ? kBranchChecksumsName : kChecksumsName);
}

/// What was indexed. All of it is known once the text is packed.
struct IndexShape {
  Alphabet alphabet = Alphabet::dna;
  bool both_strands = false;
  bool genome_per_record = false;
  bool qualified_names = false;    ///< Two input files share a record name.
  std::uint64_t source_count = 0;  ///< Input files.
  std::uint64_t record_count = 0;
  std::uint64_t text_length = 0;  ///< With separators, and with the reverse strand if there is one.
  std::uint64_t suffix_count = 0;
  std::uint64_t prefix_bits = 0;

  std::uint64_t genome_count() const { return genome_per_record ? record_count : source_count; }
  /// Positions below this are on the forward strand. The rest are its mirror image.
  std::uint64_t forward_length() const { return both_strands ? text_length / 2 : text_length; }
  /// Where the other strand has the reverse complement of the `length` letters at `position`.
  /// The index must have both strands.
  Position mirror_of(Position position, std::uint64_t length) const {
    return text_length - 1 - position - length;
  }
  /// Where the forward strand has these letters, or their reverse complement.
  Position forward_start(Position position, std::uint64_t length) const {
    return position < forward_length() ? position : mirror_of(position, length);
  }
  unsigned position_bits() const { return bits_for(text_length); }
  /// The width of an entry of the suffix array or the prefix table.
  unsigned position_bytes() const { return bytes_for(text_length); }
};

struct PhaseReport {
  std::string name;
  double seconds = 0;
  std::uint64_t bytes_read = 0;
  std::uint64_t bytes_written = 0;
};

/// How the index was made. No query depends on it.
struct BuildReport {
  std::string version;
  std::string algorithm;
  std::string fingerprint;  ///< Of the options and the input.
  std::uint64_t memory = 0;
  std::uint64_t threads = 0;
  std::uint64_t peak_scratch = 0;
  std::vector<PhaseReport> phases;
  /// Read from and written to the scratch disks, and the part of that which STXXL moved.
  std::uint64_t scratch_traffic = 0;
  std::uint64_t stxxl_traffic = 0;

  PhaseReport total() const;
};

struct PartSummary {
  std::uint64_t bytes = 0;
  std::uint64_t checksum = 0;  ///< The sum of the file's page checksums.
};

struct Manifest {
  IndexShape shape;
  std::array<PartSummary, kPartCount> parts;
  BuildReport build;
  bool has_branches = false;

  /// The parts that the index has, in order.
  std::vector<Part> stored_parts() const;
  const PartSummary& summary(Part part) const { return parts.at(static_cast<std::size_t>(part)); }
  /// The bytes of `checksums_path` that hold the part's page checksums.
  Span checksums_of(Part part) const;
  /// All files but the manifest itself.
  std::uint64_t total_bytes() const;
};

std::string format_manifest(const Manifest& manifest);
/// Throws IndexError, naming `path`, if the text is altered, inconsistent or of a newer version.
Manifest parse_manifest(std::string_view text, const std::filesystem::path& path);

}  // namespace exsa
