// libFuzzer's entry into the parser that EXSA_FUZZ_PARSER names. scripts/fuzz builds and runs it.
// Whatever the bytes, a parser must give sound results or refuse them in one line.

#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "exsa/error.h"
#include "io/fasta_reader.h"
#include "io/query_reader.h"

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
  require(!name.empty() && name.find_first_of(" \t\r\n") == std::string_view::npos);
  require(std::all_of(letters.begin(), letters.end(), [&](char letter) {
    return letter != 0 && LetterCodes::of(alphabet).fold(letter) == letter;
  }));
}

void fuzz_fasta(std::string_view bytes) {
  const Alphabet alphabet = alphabet_for(bytes);
  for (FastaReader reader(as_file(bytes), alphabet, {}); reader.next_record();) {
    check_record(reader.name(), reader.next_letters(), alphabet);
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

}  // namespace
}  // namespace exsa

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::map<std::string_view, void (*)(std::string_view)> kParsers{
      {"fasta", exsa::fuzz_fasta}, {"queries", exsa::fuzz_queries}};
  static const char* const name = std::getenv("EXSA_FUZZ_PARSER");
  try {
    kParsers.at(name == nullptr ? "queries" : name)({reinterpret_cast<const char*>(data), size});
  } catch (const exsa::Error& error) {
    exsa::require(std::string_view(error.what()).find_first_of("\r\n") == std::string_view::npos);
  }
  return 0;
}
