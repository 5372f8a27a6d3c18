#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "exsa/index.h"
#include "exsa/resources.h"

namespace exsa {

/// Where letters of the text lie: within a record, and counted along its forward strand.
struct TextPlace {
  std::uint64_t record = 0;
  std::uint64_t start = 0;
  bool reverse = false;
};

struct GenomeInfo {
  std::string name;
  std::uint64_t first_record = 0;
  std::uint64_t record_count = 0;
  std::uint64_t length = 0;  ///< Of all its records together.
};

/// Turns the numbers in results into names and letters, through caches that make it fit to be asked
/// for each of millions of results. One thread at a time may use it. A bad number is a UsageError.
///
/// The caches grow with use, up to a sixth of `Resources::memory`. An analysis that is given the
/// same Resources leaves room in its budget for one reader that is used in its callback.
class IndexReader {
 public:
  explicit IndexReader(const Index& index, const Resources& resources = {});
  IndexReader(IndexReader&& other) noexcept;
  IndexReader& operator=(IndexReader&& other) noexcept;
  ~IndexReader();

  const Index& index() const;

  /// As output prints it: `genome#name` if two genomes share a record name.
  std::string record_name(std::uint64_t record);
  /// That name with `_` for each blank, for formats that end a name at one, such as FASTA.
  std::string one_word_record_name(std::uint64_t record);
  /// The first word of its header, never with the genome's name.
  std::string bare_record_name(std::uint64_t record);
  std::uint64_t record_length(std::uint64_t record);
  /// Where it starts in the text, which has all records, each followed by one separator.
  std::uint64_t record_offset(std::uint64_t record);
  std::uint64_t genome_of(std::uint64_t record);

  std::string genome_name(std::uint64_t genome);
  /// With `_` for each blank, and a number if it would then pass for another genome.
  std::string one_word_genome_name(std::uint64_t genome);
  GenomeInfo genome(std::uint64_t genome);

  /// These two throw UsageError, with the nearest names, for an unknown one.
  std::uint64_t find_record(std::string_view name);
  std::uint64_t find_genome(std::string_view name);

  /// The place of the `length` letters at a position of the text, such as a suffix array's entry.
  TextPlace locate(std::uint64_t position, std::uint64_t length = 1);

  /// The record's characters from `start` up to `end`, in upper case, with ambiguity codes kept.
  std::string extract(std::uint64_t record, std::uint64_t start, std::uint64_t end);
  /// The same for positions of the text, on either strand. A separator reads as '\n'.
  std::string text(std::uint64_t begin, std::uint64_t end);

 private:
  struct Caches;
  std::unique_ptr<Caches> caches_;
};

}  // namespace exsa
