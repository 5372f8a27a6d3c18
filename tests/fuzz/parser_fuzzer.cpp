// libFuzzer's entry into the parser that EXSA_FUZZ_PARSER names. scripts/fuzz builds and runs it.
// Whatever the bytes, a parser must give sound results or refuse them in one line.

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "exsa/error.h"
#include "index/manifest.h"
#include "io/file/data_file.h"
#include "io/sequence/genome_reader.h"
#include "io/sequence/query_reader.h"
#include "io/table/sequence_cells.h"
#include "io/table/table_reader.h"
#include "text/region.h"

namespace exsa {
namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

std::filesystem::path as_file(std::string_view bytes) {
  static const int descriptor = ::memfd_create("sample", 0);
  require(::ftruncate(descriptor, 0) == 0);
  require(::pwrite(descriptor, bytes.data(), bytes.size(), 0) == std::ssize(bytes));
  return fmt::format("/proc/self/fd/{}", descriptor);
}

/// The length picks the alphabet, so that any sequence file can serve as a seed.
Alphabet alphabet_for(std::string_view bytes) { return static_cast<Alphabet>(bytes.size() % 3); }

void check_record(std::string_view name, std::string_view letters, Alphabet alphabet) {
  require(!name.empty() && is_one_word(name));
  require(std::all_of(letters.begin(), letters.end(), [&](char letter) {
    return letter != 0 && LetterCodes::of(alphabet).fold(letter) == letter;
  }));
}

void fuzz_fasta(std::string_view bytes) {
  const Alphabet alphabet = alphabet_for(bytes);
  for (const auto reader = open_genome(InputFile(as_file(bytes)), alphabet, {});
       reader->next_record();) {
    check_record(reader->name(), reader->next_letters(), alphabet);
  }
}

void fuzz_queries(std::string_view bytes) {
  const Alphabet alphabet = alphabet_for(bytes);
  QueryReader reader(as_file(bytes), alphabet, {}, 1000);
  for (Query query; reader.next(query);) {
    check_record(query.name, query.sequence, alphabet);
    require(query.qualities.empty() || query.qualities.size() == query.sequence.size());
  }
}

/// The length also picks among the layouts that the product's tables have.
void fuzz_table(std::string_view bytes) {
  const std::size_t choice = bytes.size() / 3;
  TableFormat format = sequence_table_format(alphabet_for(bytes), Content::iupac_patterns);
  format.columns = {{{"name", "primer"}}, {{"sequence", "primer"}, true}};
  if (choice % 2 == 1) format.columns.push_back({{"reverse"}, true});
  format.has_fixed_order = choice % 8 >= 6;
  for (TableReader table(as_file(bytes), {}, format); table.next();) {
    for (std::size_t column = 1; column < format.columns.size(); ++column) {
      require(!table[column].empty());
      const Fit fit = format.fit(table[column]);
      require(fit == Fit::well || fit == Fit::barely);
    }
  }
}

void fuzz_region(std::string_view bytes) {
  const Region region = parse_region(bytes, [](std::string_view name) { return name == "a:1"; });
  require(region.begin < region.end);
}

/// Renews the checksum, which would otherwise keep every mutation from the fields.
void fuzz_manifest(std::string_view bytes) {
  const std::string_view body = bytes.substr(0, bytes.rfind(",\n  \"checksum\""));
  const std::string text = fmt::format("{},\n  \"checksum\": \"{:016x}\"\n}}\n", body,
                                       checksum(std::as_bytes(std::span(body))));
  const std::string rewritten = format_manifest(parse_manifest(text, "manifest"));
  require(format_manifest(parse_manifest(rewritten, "manifest")) == rewritten);
}

}  // namespace
}  // namespace exsa

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::map<std::string_view, void (*)(std::string_view)> kParsers{
      {"fasta", exsa::fuzz_fasta},
      {"queries", exsa::fuzz_queries},
      {"table", exsa::fuzz_table},
      {"region", exsa::fuzz_region},
      {"manifest", exsa::fuzz_manifest}};
  static const char* const name = std::getenv("EXSA_FUZZ_PARSER");
  try {
    kParsers.at(name == nullptr ? "queries" : name)({reinterpret_cast<const char*>(data), size});
  } catch (const exsa::Error& error) {
    exsa::require(std::string_view(error.what()).find_first_of("\r\n") == std::string_view::npos);
  }
  return 0;
}
