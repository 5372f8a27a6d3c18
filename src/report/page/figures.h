#pragma once

#include <string_view>

#include "formats/output.h"
#include "report/facts/facts.h"

// Each of these writes the body of one figure: SVG or a table, or a note if there is nothing to
// draw.

namespace exsa {

void write_genome_table(const ReportFacts& facts, Output& output);
void write_repeat_table(const ReportFacts& facts, Output& output);

void draw_genome_lengths(const ReportFacts& facts, Output& output);
void draw_uniqueness(const ReportFacts& facts, Output& output);
void draw_spectrum(const ReportFacts& facts, Output& output);
void draw_profile(const ReportFacts& facts, Output& output);

void draw_heat_map(const ReportFacts& facts, Output& output);
void draw_synteny(const ReportFacts& facts, Output& output);
void draw_dot_plots(const ReportFacts& facts, Output& output);

inline void write_note(std::string_view note, Output& output) {
  output.print("<p class=\"note\">{}</p>\n", note);
}

/// The heat map of many genomes takes the page's whole width, and so does the profile under it.
inline bool needs_wide_map(const ReportFacts& facts) { return facts.genomes.size() > 16; }

}  // namespace exsa
