#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "exsa/alphabet.h"
#include "io/input_options.h"
#include "io/sequence/query_reader.h"
#include "support/temporary_directory.h"

namespace exsa::test {

/// What a shell command such as "gzip" makes of `input`.
std::string filtered(const std::string& command, std::string_view input);

/// The same text in every encoding, line end and compression that a reader must take.
struct SavedForm {
  std::string description;
  std::string bytes;
};
std::vector<SavedForm> saved_forms(std::string_view text);

/// Reads bytes as a file named "sample.fa". A refusal is returned as "error: " and its message.
/// Messages name the file without its directory.
class Reading : public testing::Test {
 protected:
  /// Gives "name=LETTERS " for each record.
  std::string fasta(std::string_view bytes, Alphabet alphabet = Alphabet::dna);
  std::string fasta_at(const std::filesystem::path& path, Alphabet alphabet = Alphabet::dna);
  /// Gives "name=LETTERS " or "name=LETTERS/qualities " for each query.
  std::string queries(std::string_view bytes, Alphabet alphabet = Alphabet::dna,
                      Headerless headerless = Headerless::one_per_line);
  std::string outcome_of(const std::function<std::string()>& read);
  std::filesystem::path sample(std::string_view bytes) const;

  TemporaryDirectory directory;
  std::vector<std::string> warnings;  ///< Of the latest reading.
  InputOptions options{
      .warn = [this](const std::string& text) { warnings.push_back(without_directory(text)); }};
  std::uint64_t longest_query = 1'000'000;

 private:
  std::string without_directory(std::string message) const;
};

/// Matches a refusal whose message starts with `place` and holds `cause`.
testing::Matcher<std::string> refused(const std::string& place, const std::string& cause);

}  // namespace exsa::test
