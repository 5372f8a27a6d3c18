#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/build.h"
#include "support/temporary_directory.h"

namespace exsa::test {

/// Genomes as lists of upper-case record sequences. Genome g is named "g<g>", and records are
/// named "r<n>", counting through all genomes.
using Collection = std::vector<std::vector<std::string>>;

/// The smallest budget, on two threads.
inline const Resources kSmallResources{.memory = 32 << 20, .threads = 2};

std::string random_sequence(std::mt19937_64& random, std::size_t length,
                            std::string_view letters = "ACGT");

/// DNA genomes of about `length` bases in a few records each. They are rich in what breaks
/// algorithms: shared pieces on both strands, tandem repeats, palindromes, N and empty records.
Collection random_collection(std::mt19937_64& random, std::size_t genomes, std::size_t length);

/// The text that an index holds, with '\n' for separators.
std::string text_of(const Collection& collection, bool both_strands = false);

/// Writes the FASTA files, and returns `options` with them and with a fresh index path.
BuildOptions write_collection(const TemporaryDirectory& directory, const Collection& collection,
                              BuildOptions options = {});

/// Returns the path of the new index.
std::filesystem::path build_collection(const TemporaryDirectory& directory,
                                       const Collection& collection, BuildOptions options = {});

}  // namespace exsa::test
