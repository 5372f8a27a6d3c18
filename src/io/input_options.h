#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace exsa {

/// What a query may spend on one decoder. It grows with the job's memory, so that a refusal can be
/// cured by raising --memory. The least admits `xz -6` and `zstd -19`.
constexpr std::uint64_t decoder_share_of(std::uint64_t memory_limit) {
  constexpr std::uint64_t kLeast = 9 << 20;
  return memory_limit / 8 > kLeast ? memory_limit / 8 : kLeast;
}

/// What a file of sequences is for, which decides the advice in messages, and a few of the rules.
enum class Content : std::uint8_t {
  queries,         ///< Reads or longer queries.
  genomes,         ///< The text of a new index, so the alphabet is the user's choice.
  patterns,        ///< What `find` searches for.
  iupac_patterns,  ///< As `patterns`, and I (inosine) is read as N.
};

/// How a file is read. Apart from its decoder, a reader holds under 1 MiB whatever the file.
struct InputOptions {
  /// Hears of each kind of oddity once per file. May be empty.
  std::function<void(const std::string&)> warn;
  /// Decompresses on a second thread.
  bool read_ahead = false;
  /// The most that a bzip2, xz or zstd decoder may take.
  std::uint64_t decoder_memory = decoder_share_of(0);
  Content content = Content::queries;
  /// A file of queries that has none gets a warning, and is no error.
  bool may_be_empty = false;
  /// If a setting limits the length of a sequence: the advice for one of this length.
  std::function<std::string(std::uint64_t letters)> advise_for_length;
};

}  // namespace exsa
