#include "formats/mem_tables.h"

#include <fmt/compile.h>

#include <algorithm>
#include <array>

#include "extmem/memory/plan.h"
#include "util/table_names.h"

namespace exsa {
namespace {

/// Room for the numbers of one row.
using RowNumbers = std::array<char, 128>;

}  // namespace

MemWriter::MemWriter(const StoredIndex& index, MemFormat format, MemoryBudget& budget,
                     Output& output)
    : format_(format),
      catalog_(index, budget,
               MemoryPlan(budget.available(), {{"the names", 1}, {"the search", 11}}).first()),
      output_(output) {
  // mummer names the record only if there are several, and pads the name to the longest.
  if (format != MemFormat::mummer || index.shape().record_count == 1) return;
  for (std::uint64_t record = 0; record < index.shape().record_count; ++record) {
    name_width_ = std::max(name_width_, catalog_.one_word_name(record).size());
  }
}

void MemWriter::begin(const QueryStrand& strand) {
  strand_ = strand;
  if (format_ != MemFormat::mummer) return;
  output_.print("> {}{}\n", strand.name, strand.reverse ? " Reverse" : "");
}

void MemWriter::add(const Mem& mem) {
  if (mem.record != record_) {
    record_ = mem.record;
    record_name_ = format_ == MemFormat::mummer ? catalog_.one_word_name(record_)
                                                : catalog_.display_name(record_);
    record_length_ = catalog_.record(record_).size();
  }
  format_ == MemFormat::paf ? write_paf(mem) : write_mummer(mem);
}

void MemWriter::write_paf(const Mem& mem) {
  RowNumbers row;
  output_.write(strand_.name);
  output_.write(
      {row.data(),
       fmt::format_to(row.data(), FMT_COMPILE("\t{}\t{}\t{}\t{}\t"), strand_.length,
                      mem.query_start, mem.query_start + mem.length, mem.reverse ? '-' : '+')});
  output_.write(record_name_);
  output_.write({row.data(), fmt::format_to(row.data(), FMT_COMPILE("\t{}\t{}\t{}\t{}\t{}\t255\n"),
                                            record_length_, mem.start, mem.start + mem.length,
                                            mem.length, mem.length)});
}

void MemWriter::write_mummer(const Mem& mem) {
  if (name_width_ > 0) {
    output_.print("  {}{:{}}", record_name_, "", name_width_ - record_name_.size() + 2);
  }
  const std::uint64_t along_strand =
      mem.reverse ? strand_.length - mem.query_start - mem.length : mem.query_start;
  output_.print("{:8}  {:8}  {:8}\n", mem.start + 1, along_strand + 1, mem.length);
}

void write_statistic_rows(std::string_view query_name, Span starts, std::uint64_t end,
                          Output& output) {
  const std::string name = as_table_cell(query_name);
  RowNumbers row;
  for (std::uint64_t start = starts.begin; start < starts.end; ++start) {
    output.write(name);
    output.write({row.data(), fmt::format_to(row.data(), FMT_COMPILE("\t{}\t{}\n"), start,
                                             subtract_or_zero(end, start))});
  }
}

}  // namespace exsa
