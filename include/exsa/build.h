#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/alphabet.h"
#include "exsa/resources.h"

namespace exsa {

/// How suffixes are ranked. The index is the same whichever is chosen.
enum class Algorithm {
  automatic,  ///< Ranks a thin sample of the suffixes, and sorts all others once. By far the
              ///< fastest.
  doubling,   ///< Prefix doubling with discarding, on the whole text.
  dc3,        ///< The recursive difference-cover algorithm, on the whole text.
};
/// As commands and Python spell them, in that order.
inline constexpr std::array<std::string_view, 3> kAlgorithmNames{"auto", "doubling", "dc3"};

/// A FASTA or FASTQ file, plain or compressed; the path "-" is standard input. Or else an index of
/// the same alphabet, which stands for its genomes under their names, and may be the one to
/// replace.
struct GenomeFile {
  std::filesystem::path path;
  std::string name;  ///< If empty, the genome is named after the file. An index takes none.
};

/// Reads a file with a path, or a name and a path, on each line (docs/input.md). Throws UsageError
/// if a build within `resources` could not hold that many paths.
std::vector<GenomeFile> listed_genomes(const std::filesystem::path& list,
                                       const Resources& resources = {});

struct BuildOptions {
  std::vector<GenomeFile> genomes;
  std::filesystem::path index;  ///< The directory to make.
  Alphabet alphabet = Alphabet::dna;
  Algorithm algorithm = Algorithm::automatic;
  bool both_strands = false;
  bool genome_per_record = false;
  bool force = false;          ///< Replaces an index of other inputs, once the new one is complete.
  std::uint64_t max_disk = 0;  ///< A limit in bytes on temporary files, or zero for none.
  /// Gives a name that a genome repeats the first free suffix of "_2", "_3" and so on.
  bool rename_duplicates = false;
  /// Unless it is zero, a record's genome is its name up to the last such character, in whichever
  /// file it is: '#' groups PanSN names. A record without it belongs to the genome of its file.
  char genome_delimiter = '\0';
  /// Genomes to leave out. If both an index and a file have the name, the file's genome stays.
  std::vector<std::string> drop;
};

/// The size of a build, known once the input is read. The two byte counts are upper estimates.
struct BuildPlan {
  std::uint64_t genomes = 0;
  std::uint64_t records = 0;
  std::uint64_t bases = 0;
  std::uint64_t positions = 0;  ///< With separators, and with the reverse strand if it is indexed.
  std::uint64_t memory = 0;
  unsigned threads = 0;
  std::vector<std::filesystem::path> scratch_directories;
  std::uint64_t scratch_bytes = 0;
  std::uint64_t index_bytes = 0;
};

/// An Observer that also hears a build's plan. Give it as `Resources::observer`, or to the call
/// itself, where it replaces that.
class BuildObserver : public Observer {
 public:
  virtual void on_plan(const BuildPlan& /*plan*/) {}
};

/// Builds an index, which appears only when it is complete. After a kill, an error or a
/// cancellation, the same call resumes from the last checkpoint. If the index of these inputs
/// exists, nothing is done. Move options with thousands of files in, or they are held twice.
void build_index(BuildOptions options, const Resources& resources = {},
                 BuildObserver* observer = nullptr);

/// Reads and checks the input, and returns the plan without building.
BuildPlan plan_build(BuildOptions options, const Resources& resources = {},
                     BuildObserver* observer = nullptr);

inline constexpr std::uint64_t kMostShards = 100'000;

// A build in three stages, for machines that share a file system. It gives the same index as
// `build_index`. Any stage may be repeated: it resumes, or does nothing if it is done. The later
// two need only `BuildOptions::index`. If they are given genomes, they check that those were
// prepared.

/// Reads the input, and divides the sort into 1 to kMostShards shards.
void prepare_shards(BuildOptions options, std::uint64_t shard_count,
                    const Resources& resources = {});
/// Sorts one shard, counted from zero. Different shards may be sorted at the same time.
void sort_shard(BuildOptions options, std::uint64_t shard, const Resources& resources = {});
/// Joins the shards into the index. Throws IndexError, naming them, if any are not ready.
void finish_shards(BuildOptions options, const Resources& resources = {});

}  // namespace exsa
