// Simulates reads that an aligner easily gets wrong, as FASTQ with mates in turn.
//
//   hard_reads SEED COUNT KIND [NUMBER...] < genome.fa
//
//   foreign LENGTH LEAST MOST        pairs from random fragments of LEAST to MOST bases
//   fr|rf|ff MEAN DEVIATION          pairs of a library
//   mixed PERCENT                    FR pairs of 350 bases among RF pairs of 4,000
//   amplicons COPIES LEAST MOST      pairs of one amplicon after another
//   hi-c                             pairs at any distance, with a junction in some of the reads
//   chimeras LONG SHORT              two parts from anywhere
//   inversions LENGTH INVERTED       reads whose middle is inverted
//   deletions LENGTH COUNT           reads with deletions of 30 to 60 bases
//   tandem LENGTH                    reads across a tandem repeat that lost or gained a unit
//   poly-a LENGTH LEAST MOST         reads that end in LEAST to MOST A's
//
// One base in 200 is misread. A name is a number and the true parts of the reads, each as
// "|MATE,RECORD,STRAND,TEXT_BEGIN,TEXT_END,READ_BEGIN,READ_END", for score_alignments.

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <functional>
#include <iostream>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "util/letter_codes.h"

namespace {

constexpr long kMateLength = 150;

struct Record {
  std::string name;
  std::string bases;
};

struct Segment {
  const Record* record;
  long begin;
  long end;
  bool reverse = false;

  std::string bases() const {
    const std::string forward = record->bases.substr(begin, end - begin);
    return reverse ? exsa::reverse_complement(forward) : forward;
  }
  Segment turned() const { return {record, begin, end, !reverse}; }
  /// The bases from `from` to `to`, counted in the segment's direction.
  Segment part(long from, long to) const {
    to = std::min(to, end - begin);
    return reverse ? Segment{record, end - to, end - from, true}
                   : Segment{record, begin + from, begin + to, false};
  }
};

struct Read {
  struct Part {
    Segment source;
    std::size_t begin;
    std::size_t end;
  };

  /// `letters` stand for the segment, from which they may differ.
  Read& add(const Segment& source, const std::string& letters) {
    parts.push_back({source, bases.size(), bases.size() + letters.size()});
    bases += letters;
    return *this;
  }
  Read& add(const Segment& source) { return add(source, source.bases()); }

  std::string bases;
  std::vector<Part> parts;
};

using Mates = std::vector<Read>;

std::vector<Record> read_genome() {
  std::vector<Record> records;
  for (std::string line; std::getline(std::cin, line);) {
    if (line.starts_with('>')) {
      records.push_back({.name = line.substr(1, line.find_first_of(" \t") - 1)});
    } else {
      for (const char letter : line)
        records.back().bases += static_cast<char>(std::toupper(letter));
    }
  }
  return records;
}

class Simulator {
 public:
  explicit Simulator(std::uint64_t seed) : records_(read_genome()), random_(seed) {
    std::vector<double> lengths;
    lengths.reserve(records_.size());
    for (const Record& record : records_)
      lengths.push_back(static_cast<double>(record.bases.size()));
    record_by_length_ = {lengths.begin(), lengths.end()};
  }

  Mates foreign(long length, long least, long most) {
    std::string fragment(between(least, most), 'A');
    for (char& base : fragment) base = "ACGT"[random_() % 4];
    return {{.bases = fragment.substr(0, length)},
            {.bases = exsa::reverse_complement(fragment).substr(0, length)}};
  }

  Mates library(std::string_view orientation, long mean, long deviation) {
    std::normal_distribution size(static_cast<double>(mean), static_cast<double>(deviation));
    return ends_of(anywhere(std::max(50L, std::lround(size(random_)))), orientation);
  }

  Mates mixed(long percent) {
    return between(1, 100) <= percent ? library("fr", 350, 40) : library("rf", 4000, 400);
  }

  Mates amplicons(long number, long copies, long least, long most) {
    if (number % copies == 0) amplicon_ = anywhere(between(least, most));
    return ends_of(amplicon_, "fr");
  }

  /// Contacts are as frequent between 1 and 2 thousand bases as between 100 and 200 thousand.
  Mates hi_c() {
    std::uniform_real_distribution logarithm(std::log(500.0), std::log(500'000.0));
    const long distance = std::lround(std::exp(logarithm(random_)));
    const Segment loop = anywhere(distance);
    const auto either_way = [&](const Segment& end) { return random_() % 2 ? end : end.turned(); };
    const Segment first = either_way(loop.part(0, kMateLength));
    const Segment second = either_way(loop.part(distance - kMateLength, distance));
    const long junction = between(40, 3 * kMateLength);
    Read read = Read().add(first.part(0, junction));
    if (junction < kMateLength) read.add(second.turned().part(0, kMateLength - junction));
    return {read, Read().add(second)};
  }

  Mates chimera(long long_part, long short_part) {
    if (random_() % 2 == 0) std::swap(long_part, short_part);
    Read read = Read().add(anywhere(long_part));
    return {read.add(anywhere(short_part))};
  }

  Mates inversion(long length, long inverted) {
    const Segment whole = anywhere(length);
    const long from = (length - inverted) / 2;
    return {Read()
                .add(whole.part(0, from))
                .add(whole.part(from, from + inverted).turned())
                .add(whole.part(from + inverted, length))};
  }

  Mates deletions(long length, long count) {
    std::vector<long> sizes(count);
    long deleted = 0;
    for (long& size : sizes) deleted += size = between(30, 60);
    const Segment whole = anywhere(length + deleted);
    std::string bases = whole.bases();
    for (long at = 0; at < count; ++at) bases.erase((at + 1) * length / (count + 1), sizes[at]);
    return {Read().add(whole, bases)};
  }

  /// The repeat has a unit of at least 6 bases, of which two copies in a row differ in a tenth at
  /// most.
  Mates tandem(long length) {
    while (true) {
      const long unit = between(6, length / 6);
      const bool loses = random_() % 2 == 0;
      const Segment whole = anywhere(loses ? length + unit : length - unit);
      std::string bases = whole.bases();
      const long at = between(30, std::ssize(bases) - 2 * unit - 30);
      long differences = 0;
      for (long offset = at; offset < at + unit; ++offset) {
        differences += bases[offset] != bases[offset + unit] ? 1 : 0;
      }
      if (differences > unit / 10) continue;
      loses ? bases.erase(at, unit) : bases.insert(at, bases.substr(at, unit));
      return {Read().add(whole, bases)};
    }
  }

  Mates poly_a(long length, long least, long most) {
    Read read = Read().add(anywhere(length - between(least, most)));
    read.bases.resize(length, 'A');
    return {read};
  }

  void print(const std::string& number, Mates mates) {
    std::string name = number;
    for (std::size_t mate = 0; mate < mates.size(); ++mate) {
      for (const auto& [source, begin, end] : mates[mate].parts) {
        name += fmt::format("|{},{},{},{},{},{},{}", mate, source.record->name,
                            source.reverse ? '-' : '+', source.begin, source.end, begin, end);
      }
    }
    for (Read& read : mates) {
      for (char& base : read.bases) {
        if (random_() % 150 == 0) base = "ACGT"[random_() % 4];
      }
      fmt::print("@{}\n{}\n+\n{}\n", name, read.bases, std::string(read.bases.size(), '?'));
    }
  }

 private:
  long between(long least, long most) {
    return std::uniform_int_distribution(least, most)(random_);
  }

  /// On either strand, and without an N in its first or last thousand bases.
  Segment anywhere(long length) {
    const auto is_plain = [](const Segment& end) {
      return end.bases().find('N') == std::string::npos;
    };
    while (true) {
      const Record& record = records_[record_by_length_(random_)];
      if (std::ssize(record.bases) < length) continue;
      const long begin = between(0, std::ssize(record.bases) - length);
      const Segment segment{&record, begin, begin + length, random_() % 2 == 0};
      if (is_plain(segment.part(0, 1000)) && is_plain(segment.turned().part(0, 1000)))
        return segment;
    }
  }

  static Mates ends_of(const Segment& fragment, std::string_view orientation) {
    const Segment first = fragment.part(0, kMateLength);
    const Segment second = fragment.turned().part(0, kMateLength);
    return {Read().add(orientation == "rf" ? first.turned() : first),
            Read().add(orientation == "fr" ? second : second.turned())};
  }

  std::vector<Record> records_;
  std::mt19937_64 random_;
  std::discrete_distribution<std::size_t> record_by_length_;
  Segment amplicon_{};
};

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv, argv + argc);
  const std::string& kind = words.at(3);
  const auto given = [&](std::size_t place) { return std::stol(words.at(4 + place)); };
  Simulator simulator(std::stoull(words.at(1)));
  long number = 0;
  const auto library = [&] { return simulator.library(kind, given(0), given(1)); };
  const std::map<std::string, std::function<Mates()>> kinds{
      {"foreign", [&] { return simulator.foreign(given(0), given(1), given(2)); }},
      {"fr", library},
      {"rf", library},
      {"ff", library},
      {"mixed", [&] { return simulator.mixed(given(0)); }},
      {"amplicons", [&] { return simulator.amplicons(number, given(0), given(1), given(2)); }},
      {"hi-c", [&] { return simulator.hi_c(); }},
      {"chimeras", [&] { return simulator.chimera(given(0), given(1)); }},
      {"inversions", [&] { return simulator.inversion(given(0), given(1)); }},
      {"deletions", [&] { return simulator.deletions(given(0), given(1)); }},
      {"tandem", [&] { return simulator.tandem(given(0)); }},
      {"poly-a", [&] { return simulator.poly_a(given(0), given(1), given(2)); }}};
  for (const long count = std::stol(words.at(2)); number < count; ++number) {
    simulator.print(fmt::format("{}.{}", words[1], number), kinds.at(kind)());
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "hard_reads: %s\n", error.what());
  return 1;
}
