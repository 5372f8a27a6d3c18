#include "formats/sam/sam_header.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "exsa/error.h"
#include "util/units.h"
#include "util/user_text.h"

namespace exsa {
namespace {

/// The lines of a read or pair stand together, and reads keep their input order.
constexpr std::string_view kFirstLine = "@HD\tVN:1.6\tGO:query\n";
constexpr std::uint64_t kLargestInBam = INT32_MAX;

std::string sequence_line(const std::string& name, std::uint64_t length) {
  return fmt::format("@SQ\tSN:{}\tLN:{}\n", name, length);
}

/// By section 1.2.1 of the SAM specification.
bool is_valid_reference_name(std::string_view name) {
  return !name.starts_with('*') && !name.starts_with('=') &&
         name.find_first_of(R"(\,"`'()[]{}<>)") == name.npos &&
         std::ranges::all_of(name, [](char byte) { return byte > ' ' && byte <= '~'; });
}

}  // namespace

SamHeader::SamHeader(const StoredIndex& index, SamFormat format, std::string last_lines,
                     const std::function<void(const std::string&)>& warn, MemoryBudget& budget)
    : index_(index),
      format_(format),
      budget_(budget),
      last_lines_(std::move(last_lines)),
      text_bytes_(kFirstLine.size() + last_lines_.size()) {
  std::uint64_t invalid_names = 0;
  std::string first_invalid;
  for_each_record([&](const std::string& name, std::uint64_t length) {
    check(name, length);
    if (!is_valid_reference_name(name) && invalid_names++ == 0) first_invalid = name;
    ++reference_count_;
    text_bytes_ += sequence_line(name, length).size();
  });
  if (format == SamFormat::bam && text_bytes_ > kLargestInBam) {
    throw InputError(fmt::format("{}: a BAM header cannot list {} records; write SAM instead",
                                 index.directory().string(), reference_count_));
  }
  if (format == SamFormat::bam) list_empty_records();
  if (invalid_names == 0) return;
  warn(fmt::format(
      "{}: the SAM specification forbids a character in the name {}{}; samtools reads such names, "
      "but stricter tools may need the records renamed before exsa build",
      index.directory().string(), in_quotes(first_invalid),
      invalid_names > 1 ? fmt::format(" and in {} more", format_count(invalid_names - 1)) : ""));
}

void SamHeader::list_empty_records() {
  empty_records_ = Buffer<std::uint32_t>(budget_, index_.shape().record_count - reference_count_);
  Catalog catalog(index_, budget_);
  for (std::uint32_t record = 0, found = 0; found < empty_records_.size(); ++record) {
    if (catalog.record(record).size() == 0) empty_records_[found++] = record;
  }
}

/// Leaves out the empty ones, which SAM cannot list.
void SamHeader::for_each_record(const Visitor& visit) const {
  Catalog catalog(index_, budget_);
  for (std::uint64_t record = 0; record < index_.shape().record_count; ++record) {
    const std::uint64_t length = catalog.record(record).size();
    if (length > 0) visit(catalog.one_word_name(record), length);
  }
}

void SamHeader::check(const std::string& name, std::uint64_t length) const {
  if (name.empty() || name == "*" || name == "=") {
    throw InputError(fmt::format(
        "{}: record {}: that name has another meaning in SAM; rename it, and build the index again",
        index_.directory().string(), in_quotes(name)));
  }
  if (format_ == SamFormat::bam && length > kLargestInBam) {
    throw InputError(fmt::format("{}: record {} has {} bases, and BAM allows {}; write SAM instead",
                                 index_.directory().string(), in_quotes(name), length,
                                 kLargestInBam));
  }
}

void SamHeader::write(Output& output) const {
  const bool is_bam = format_ == SamFormat::bam;
  std::string bytes = is_bam ? "BAM\1" : "";
  const auto flush = [&] {
    if (is_bam) compress_bgzf(bytes);
    output.write(bytes);
    bytes.clear();
  };
  const auto append = [&](std::string_view text) {
    bytes += text;
    if (bytes.size() >= 255 * kKiB) flush();
  };
  const auto append_number = [&](std::uint64_t number) {
    append({reinterpret_cast<const char*>(&number), sizeof(std::uint32_t)});
  };

  if (is_bam) append_number(text_bytes_);
  append(kFirstLine);
  for_each_record(
      [&](const std::string& name, std::uint64_t length) { append(sequence_line(name, length)); });
  append(last_lines_);
  if (is_bam) {
    append_number(reference_count_);
    for_each_record([&](const std::string& name, std::uint64_t length) {
      append_number(name.size() + 1);
      append({name.c_str(), name.size() + 1});
      append_number(length);
    });
  }
  flush();
}

std::int32_t SamHeader::reference_of(std::uint64_t record) const {
  const auto empty_before =
      std::ranges::lower_bound(empty_records_, record) - empty_records_.begin();
  return static_cast<std::int32_t>(record - empty_before);
}

}  // namespace exsa
