#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <optional>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "api/reads.h"
#include "io/sequence/sam_flags.h"
#include "search/brute_hits.h"
#include "support/watched_workspace.h"
#include "util/letter_codes.h"

namespace exsa::test {

using Sequences = std::vector<std::string>;

struct AlignedLine {
  unsigned flags = 0;
  std::string record;
  std::uint64_t start = 0;  ///< Zero-based.
  int quality = 0;
  std::string cigar;
  std::int64_t template_length = 0;
  std::vector<std::string> tags;

  std::string place() const { return fmt::format("{}:{} {}", record, start, cigar); }
};

inline std::string with_substitutions(std::string bases, std::size_t spacing) {
  for (std::size_t at = spacing / 2; at < bases.size(); at += spacing) {
    bases[at] = bases[at] == 'A' ? 'C' : 'A';
  }
  return bases;
}

class AlignTest : public testing::Test {
 protected:
  std::string bases(std::size_t length) { return random_sequence(random_, length); }
  void index(const Sequences& records, bool both_strands = false) {
    index_.emplace(build_collection(directory_, {records}, {.both_strands = both_strands}));
  }

  std::string align_to_text(const Sequences& reads, const Access& access = kMapped) {
    return align_lanes({reads}, access);
  }

  std::string align_lanes(const std::vector<Sequences>& lanes, const Access& access = kMapped) {
    options_.lanes.clear();
    for (const Sequences& reads : lanes) {
      std::string fasta;
      for (std::size_t at = 0; at < reads.size(); ++at) {
        fasta += fmt::format(">{}\n{}\n", options_.interleaved ? at / 2 : at, reads[at]);
      }
      const std::string name = fmt::format("lane{}.fa", options_.lanes.size());
      options_.lanes.push_back({.reads = directory_.write(name, fasta)});
    }
    options_.output = directory_ / "out.sam";
    WatchedWorkspace workspace(access.resources(), access.buffer_bytes);
    summary_ = align_reads(index_->stored(), options_, *workspace);
    EXPECT_EQ(workspace.has_swept(), access.sweeps());
    const std::string sam = directory_.read("out.sam");
    return sam.substr(sam.find('\n', sam.find("@PG")) + 1);
  }

  std::vector<AlignedLine> align(const Sequences& reads) {
    std::vector<AlignedLine> lines;
    std::istringstream sam(align_to_text(reads));
    for (std::string text, unused; std::getline(sam, text);) {
      std::istringstream fields(text);
      AlignedLine& line = lines.emplace_back();
      fields >> unused >> line.flags >> line.record >> line.start >> line.quality >> line.cigar >>
          unused >> unused >> line.template_length >> unused >> unused;
      --line.start;
      for (std::string tag; fields >> tag;) line.tags.push_back(tag);
    }
    return lines;
  }

  /// Pairs of 100 bases from fragments of `least` to `most`.
  Sequences library(const std::string& genome, std::size_t pairs, std::size_t least = 380,
                    std::size_t most = 420, MateOrientation orientation = MateOrientation::fr) {
    Sequences reads;
    while (reads.size() < 2 * pairs) {
      const std::size_t size = least + random_() % (most - least + 1);
      std::string fragment = genome.substr(random_() % (genome.size() - most), size);
      if (random_() % 2 == 0) fragment = reverse_complement(fragment);
      add_pair(fragment, orientation, reads);
    }
    return reads;
  }

  void add_pair(const std::string& fragment, MateOrientation orientation, Sequences& reads) {
    options_.interleaved = true;
    const std::string first = fragment.substr(0, 100);
    const std::string last = fragment.substr(fragment.size() - 100);
    reads.push_back(orientation == MateOrientation::rf ? reverse_complement(first) : first);
    reads.push_back(orientation == MateOrientation::fr ? reverse_complement(last) : last);
  }

  std::mt19937_64 random_{13};
  TemporaryDirectory directory_;
  std::optional<Index> index_;
  AlignOptions options_;
  AlignSummary summary_;
};

}  // namespace exsa::test
