#pragma once

#include <optional>
#include <string>

#include "analysis/matches/match.h"
#include "formats/output.h"
#include "text/text_reader.h"

namespace exsa {

enum class MatchFormat { tsv, bed, fasta };

struct MatchLayout {
  MatchFormat format = MatchFormat::tsv;
  bool sequence = false;  ///< Adds the string as a last column.
};

/// Writes the results of `common` and `repeats`, starting with the header if the format has one.
class MatchWriter {
 public:
  MatchWriter(const StoredIndex& index, Workspace& workspace, const MatchLayout& layout,
              Output& output);

  void write(const Occurrence& occurrence);

 private:
  void write_row(const Occurrence& occurrence, const Locus& locus);

  const StoredIndex& index_;
  MemoryBudget& budget_;
  MatchLayout layout_;
  Output& output_;
  TextReader text_;
  std::optional<Catalog> catalog_;
};

}  // namespace exsa
