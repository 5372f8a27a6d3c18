#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "exsa/alphabet.h"
#include "exsa/resources.h"

namespace exsa {

class StoredIndex;

/// One sequence of the input.
struct RecordInfo {
  std::string name;  ///< As output prints it: `genome#name` if two genomes share a record name.
  std::uint64_t genome = 0;
  std::uint64_t length = 0;
};

/// An open index. It is cheap to copy, holds next to no memory, and is safe to share among threads.
/// Genomes and records are numbered from zero in input order; a bad number is a UsageError.
class Index {
 public:
  /// Throws IndexError if the directory is not a whole index that this version can read.
  explicit Index(const std::filesystem::path& directory);

  Alphabet alphabet() const;
  bool both_strands() const;
  std::uint64_t genome_count() const;
  std::uint64_t record_count() const;

  std::string genome_name(std::uint64_t genome) const;
  RecordInfo record(std::uint64_t record) const;
  /// The number of the record with this name.
  std::uint64_t find_record(std::string_view name) const;
  /// The record's characters from `start` up to `end`, in upper case, with ambiguity codes kept.
  std::string extract(std::uint64_t record, std::uint64_t start, std::uint64_t end) const;

  /// For exsa's own use; the type is not public.
  const StoredIndex& stored() const { return *stored_; }

 private:
  std::shared_ptr<const StoredIndex> stored_;
};

enum class Verification {
  checksums,  ///< Every byte is as it was written.
  full,       ///< Also, the suffix array, LCP array and prefix table are right for the text.
};

/// Throws IndexError, naming the file, at the first fault.
void verify(const Index& index, Verification depth, const Resources& resources = {});

/// The release of this library, such as "1.2.3".
std::string_view version();

}  // namespace exsa
