// The in-memory builder that exsa is measured against: libdivsufsort, and then Kasai's algorithm
// through the permuted LCP array, on one thread.
//
//   baseline build TEXT PREFIX       writes PREFIX.sa and PREFIX.lcp as 32-bit integers
//   baseline canonical TEXT PREFIX   rewrites them as exsa defines them, for comparison
//
// TEXT has one byte for each position, and zero for a break.

#include <divsufsort.h>

#include <algorithm>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include "io/file/file.h"

namespace {

using exsa::File;

template <class Item>
std::vector<Item> read_array(const std::string& path) {
  const File file = File::open(path);
  std::vector<Item> items(file.size() / sizeof(Item));
  file.read(0, std::as_writable_bytes(std::span(items)));
  return items;
}

void write_array(const std::string& path, std::span<const saidx_t> items) {
  File::create(path).write(0, std::as_bytes(items));
}

void build(const std::vector<sauchar_t>& text, const std::string& prefix) {
  const auto size = static_cast<saidx_t>(text.size());
  std::vector<saidx_t> suffixes(size);
  if (divsufsort(text.data(), suffixes.data(), size) != 0) throw std::bad_alloc();

  std::vector<saidx_t> permuted(size);
  for (saidx_t rank = 0; rank < size; ++rank) {
    permuted[suffixes[rank]] = suffixes[std::max(rank - 1, 0)];
  }
  for (saidx_t position = 0, length = 0; position < size; ++position) {
    const saidx_t other = permuted[position];
    while (text[position + length] != 0 && text[position + length] == text[other + length]) {
      ++length;
    }
    permuted[position] = length;
    length = std::max(length - 1, 0);
  }
  std::vector<saidx_t> lcp(size);
  for (saidx_t rank = 0; rank < size; ++rank) lcp[rank] = permuted[suffixes[rank]];

  write_array(prefix + ".sa", suffixes);
  write_array(prefix + ".lcp", lcp);
}

/// Drops the breaks, which sort first, and puts equal strings in order of position.
void make_canonical(const std::vector<sauchar_t>& text, const std::string& prefix) {
  auto suffixes = read_array<saidx_t>(prefix + ".sa");
  const auto lcp = read_array<saidx_t>(prefix + ".lcp");
  const auto breaks = std::ranges::count(text, 0);
  for (auto first = breaks, rank = first + 1; first < std::ssize(text); ++rank) {
    if (rank < std::ssize(text) && text[suffixes[rank] + lcp[rank]] == 0) continue;
    std::sort(suffixes.begin() + first, suffixes.begin() + rank);
    first = rank;
  }
  write_array(prefix + ".sa", std::span(suffixes).subspan(breaks));
  write_array(prefix + ".lcp", std::span(lcp).subspan(breaks));
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv, argv + argc);
  (words.at(1) == "build" ? build : make_canonical)(read_array<sauchar_t>(words.at(2)),
                                                    words.at(3));
} catch (const std::exception& error) {
  std::fprintf(stderr, "baseline: %s\n", error.what());
  return 1;
}
