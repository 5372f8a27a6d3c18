#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string_view>

#include "exsa/index.h"
#include "exsa/named.h"
#include "exsa/resources.h"

namespace exsa {

enum class MemKind {
  mem,           ///< Exact matches that cannot be extended either way.
  mum,           ///< MEMs that occur once in the index, and once on their strand of their query.
  smem,          ///< MEMs whose part of the query lies inside no longer MEM's, on either strand.
  mumreference,  ///< MEMs that occur once in the index, however often in their query.
};
/// As commands and Python spell them, in that order.
inline constexpr std::array<std::string_view, 4> kMemKindNames{"mem", "mum", "smem",
                                                               "mumreference"};

struct MemOptions {
  MemKind kind = MemKind::mem;
  std::uint64_t min_length = 20;
  /// Leaves out the reverse complement of each query. Only DNA has one.
  bool forward_only = false;
};

/// Starts are 0-based, and count along the forward strand of the query and of the record.
struct Mem {
  std::uint64_t query = 0;  ///< The query's number.
  std::uint64_t query_start = 0;
  std::uint64_t record = 0;
  std::uint64_t start = 0;
  std::uint64_t length = 0;
  bool reverse = false;  ///< The record holds the reverse complement of this part of the query.

  bool operator==(const Mem&) const = default;
};

/// Reports matches on the calling thread: by query, by strand, along that strand, and then by place
/// in the index. Throws UsageError for a character that the index's alphabet does not have.
void find_mems(const Index& index, std::span<const std::string_view> queries,
               const MemOptions& options, const std::function<void(const Mem&)>& report,
               const Resources& resources = {});

/// The longest prefix of a query's suffix that occurs in the index.
struct MatchingStatistic {
  std::uint64_t query = 0;
  std::uint64_t position = 0;
  std::uint64_t length = 0;
};

/// Reports every position of every query in order, on the calling thread. Throws as `find_mems`.
void find_matching_statistics(const Index& index, std::span<const std::string_view> queries,
                              bool forward_only,
                              const std::function<void(const MatchingStatistic&)>& report,
                              const Resources& resources = {});

// The calls below stream their queries from FASTA, FASTQ, SAM or BAM. A record of the first two may
// exceed the memory budget. The path "-" is standard input.

void find_named_mems(const Index& index, const std::filesystem::path& queries,
                     const MemOptions& options,
                     const std::function<void(const Named<Mem>&)>& report,
                     const Resources& resources = {});
void find_named_matching_statistics(
    const Index& index, const std::filesystem::path& queries, bool forward_only,
    const std::function<void(const Named<MatchingStatistic>&)>& report,
    const Resources& resources = {});

enum class MemFormat { paf, mummer };

/// These two write what `exsa mems` and `exsa matstat` do. The path "-" is standard output, and a
/// name that ends in ".gz" gets BGZF. After an error, a file is as it was before.
void write_mems(const Index& index, const std::filesystem::path& queries, const MemOptions& options,
                MemFormat format, const std::filesystem::path& output,
                const Resources& resources = {});
void write_matching_statistics(const Index& index, const std::filesystem::path& queries,
                               bool forward_only, const std::filesystem::path& output,
                               const Resources& resources = {});

}  // namespace exsa
