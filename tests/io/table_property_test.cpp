// Seeded tables of every kind, with awkward names, titles, comments and faulty rows. Each line must
// end as a row with its own value, as a skip with a warning, or as an error.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <random>
#include <set>

#include "io/reading.h"
#include "io/table/bed_reader.h"
#include "io/table/genome_list.h"
#include "io/table/primer_table.h"

namespace exsa::test {
namespace {

enum class TableKind { patterns, primers, genomes, regions };

struct TypedLine {
  std::string text;
  std::string value;       ///< What a reader must give for it; empty unless it is a sound row.
  bool is_silent = false;  ///< An empty line or a plain comment, which needs no warning.
};

class TableWriter {
 public:
  TableWriter(unsigned seed, TableKind kind) : random_(seed), kind_(kind) {}

  /// At most ten lines, as further skips are only counted.
  std::vector<TypedLine> write() {
    std::vector<TypedLine> lines;
    if (one_in(4)) lines.push_back({.text = any({"Order of May", "My list, v2", "sep=;"})});
    if (!one_in(3)) lines.push_back({.text = heading()});
    for (std::size_t left = 1 + random_() % 8; left > 0; --left) {
      if (one_in(6)) {
        lines.push_back({.text = any({"", " ", ",,", "# checked twice", "; see the notes"}),
                         .is_silent = true});
      } else if (one_in(12)) {
        lines.push_back({.text = one_in(2) ? heading() : joined("p9", {any({"to do", "?", ""})})});
      } else {
        lines.push_back(row(lines.size()));
      }
    }
    return lines;
  }

 private:
  bool one_in(unsigned count) { return random_() % count == 0; }
  std::string any(std::initializer_list<const char*> texts) {
    return texts.begin()[random_() % texts.size()];
  }
  std::string bases() {
    std::string letters(12 + random_() % 12, ' ');
    for (char& letter : letters) letter = "ACGT"[random_() % 4];
    return letters;
  }

  std::string heading() const {
    const std::array<std::vector<std::string>, 4> of_values{
        {{"sequence"}, {"forward", "reverse"}, {"path"}, {"start", "end"}}};
    return joined(kind_ == TableKind::regions ? "chrom" : "name",
                  of_values.at(static_cast<std::size_t>(kind_)), "group");
  }

  TypedLine row(std::size_t number) {
    std::vector<std::string> values{bases()};
    if (kind_ == TableKind::primers) values.push_back(bases());
    if (kind_ == TableKind::genomes) values = {fmt::format("g{}.fa", number)};
    if (kind_ == TableKind::regions) values = {std::to_string(number), "100"};
    const std::string name = any({"p1", "p2", "515F", "#1", "#12#chr", "tatC", "CAT", "MT", "name",
                                  "primer", "7", "\"a, b\"", "\"#2\"", ";x", "", "caf\xc3\xa9"});
    return {.text = joined(name, values, one_in(2) ? "" : "16S"),
            .value = fmt::format("{}", fmt::join(values, "+"))};
  }

  std::string joined(const std::string& name, const std::vector<std::string>& values,
                     const std::string& group = "") const {
    return (has_group_ ? group + separator_ : "") + name + separator_ +
           fmt::format("{}", fmt::join(values, separator_));
  }

  std::mt19937 random_;
  TableKind kind_;
  std::string separator_ = any({"\t", "\t", ",", ";", ";", "|", " "});
  /// A first column whose cells a spreadsheet has merged. BED has its columns in a fixed order.
  bool has_group_ = one_in(3) && kind_ != TableKind::regions;
};

class TableProperty : public Reading {
 protected:
  TableProperty() {
    options.content = Content::iupac_patterns;
    for (int number = 0; number < 10; ++number) {
      directory.write(fmt::format("g{}.fa", number), ">r\nA\n");
    }
  }

  /// Adds the value of each row until the table ends or is refused.
  void read(TableKind kind, const std::filesystem::path& path, std::set<std::string>& values) {
    if (kind == TableKind::patterns) {
      QueryReader reader(path, Alphabet::dna, options, longest_query, Headerless::one_per_line);
      for (Query query; reader.next(query);) values.insert(query.sequence);
    } else if (kind == TableKind::primers) {
      PrimerTable table(InputFile(path), options);
      for (PrimerPair pair; table.next(pair);) values.insert(pair.forward + '+' + pair.reverse);
    } else if (kind == TableKind::genomes) {
      GenomeListReader reader(path, options);
      while (const auto file = reader.next()) values.insert(file->path.filename());
    } else {
      BedReader bed(path, options, [](std::string_view name) { return name == "#12#chr"; });
      while (const auto row = bed.next()) values.insert(fmt::format("{}+{}", row->start, row->end));
    }
  }

  static std::size_t line_of(const std::string& message) {
    return std::stoul(message.substr(message.find("sample.fa:") + 10));
  }

  bool is_reported_as_skipped(std::size_t line) const {
    return std::ranges::any_of(warnings, [&](const std::string& warning) {
      const std::size_t first = line_of(warning);
      const std::size_t range = warning.find("up to line ");
      const std::size_t last =
          range == warning.npos ? first : std::stoul(warning.substr(range + 11));
      const bool is_skip =
          warning.find("skipped '") != warning.npos || warning.find("above") != warning.npos;
      return is_skip && first <= line && line <= last;
    });
  }
};

TEST_F(TableProperty, EveryLineIsARowAReportedSkipOrAnError) {
  constexpr unsigned kTables = 4000;
  unsigned refusals = 0;
  for (unsigned seed = 0; seed < kTables && !HasFailure(); ++seed) {
    const auto kind = static_cast<TableKind>(seed % 4);
    const std::vector<TypedLine> lines = TableWriter(seed, kind).write();
    std::string text;
    for (const TypedLine& line : lines) text += line.text + '\n';
    std::set<std::string> values;
    const std::string refusal = outcome_of([&] {
      read(kind, sample(text), values);
      return "";
    });
    SCOPED_TRACE(fmt::format("seed {}:\n{}{}\n{}", seed, text, fmt::join(warnings, "\n"), refusal));

    std::size_t end = lines.size() + 1;
    if (!refusal.empty()) {
      ++refusals;
      EXPECT_THAT(refusal, testing::MatchesRegex("error: sample.fa:([0-9]+:)? [^\n]+; [^\n]+"));
      end = refusal.starts_with("error: sample.fa: ") ? 0 : line_of(refusal);
    }
    for (std::size_t number = 1; number < end; ++number) {
      const TypedLine& line = lines[number - 1];
      const bool is_row = values.erase(line.value) > 0;
      EXPECT_TRUE(is_row || line.is_silent || is_reported_as_skipped(number)) << "line " << number;
    }
    EXPECT_THAT(values, testing::IsEmpty()) << "are the values of no row";
  }
  // Refusing everything would meet the property too.
  EXPECT_LT(refusals, kTables / 2);
}

}  // namespace
}  // namespace exsa::test
