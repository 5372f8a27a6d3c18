#pragma once

#include "formats/output.h"
#include "report/facts/facts.h"

namespace exsa {

/// Writes one HTML page, which has no script and loads nothing.
void write_report_page(const ReportFacts& facts, Output& output);

}  // namespace exsa
