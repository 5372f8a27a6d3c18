#include <algorithm>

#include "report/page/figures.h"
#include "report/page/markup.h"
#include "util/units.h"

namespace exsa {
namespace {

/// Shows a long name in full while the pointer rests on it.
std::string name_cell(std::string_view name, double room) {
  const std::string shown = shortened(name, room);
  if (shown == markup(name)) return fmt::format("<bdi>{}</bdi>", shown);
  return fmt::format(R"(<bdi title="{}">{}</bdi>)", markup(name), shown);
}

double percent(std::uint64_t part, std::uint64_t whole) {
  return 100 * static_cast<double>(part) / std::max(1.0, static_cast<double>(whole));
}

void write_length_cells(std::uint64_t length, std::uint64_t longest, Output& output) {
  output.print(R"(<td class="number">{}<td class="bar"><div style="width:{:.1f}%"></div>)",
               format_count(length), percent(length, longest));
}

}  // namespace

void write_genome_table(const ReportFacts& facts, Output& output) {
  const bool is_dna = facts.shape.alphabet == Alphabet::dna;
  const std::uint64_t longest = std::ranges::max(facts.genomes, {}, &GenomeFacts::length).length();
  output.write(R"(<table><tr><th>Genome<th class="number">Length<th><th class="number">Records)");
  output.print("<th class=\"number\">Ambiguous{}\n", is_dna ? R"(<th class="number">G+C)" : "");
  for (const GenomeFacts& genome : facts.genomes) {
    output.print("<tr><td>{}", name_cell(genome.name, 48));
    write_length_cells(genome.length(), longest, output);
    output.print(R"(<td class="number">{}<td class="number">{})",
                 format_count(genome.records.size()),
                 format_count(genome.length() - genome.letters));
    if (is_dna && genome.letters > 0) {
      output.print(R"(<td class="number">{:.1f}%)", percent(genome.g_and_c, genome.letters));
    }
    output.write("\n");
  }
  output.write("</table>\n");
}

void write_repeat_table(const ReportFacts& facts, Output& output) {
  if (facts.repeats.empty()) return write_note("Nothing occurs twice.", output);
  const bool names_genomes = facts.genomes.size() > 1 && !facts.shape.genome_per_record;
  output.write(
      R"(<table><tr><th class="number">Length<th><th class="number">Copies)"
      R"(<th>First copy<th class="number">Start<th><th>Second copy<th class="number">Start<th>)");
  for (const Repeat& repeat : facts.repeats) {
    output.write("<tr>");
    write_length_cells(repeat.length, facts.repeats.front().length, output);
    output.print(R"(<td class="number">{})", format_count(repeat.copies));
    for (const RepeatCopy& copy : repeat.first_copies) {
      output.write("<td>");
      if (names_genomes) output.print("{} ", name_cell(copy.genome, 18));
      output.print(R"(<span class="record">{}</span><td class="number">{}<td>{})",
                   name_cell(facts.shape.genome_per_record ? copy.genome : copy.record,
                             names_genomes ? 26 : 40),
                   format_count(copy.start), copy.reverse ? "−" : "+");
    }
    output.write("\n");
  }
  output.write("</table>\n");
}

}  // namespace exsa
