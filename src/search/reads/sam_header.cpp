#include "search/reads/sam_header.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "exsa/error.h"
#include "util/user_text.h"

namespace exsa {
namespace {

constexpr std::string_view kFirstLine = "@HD\tVN:1.6\tSO:unsorted\tGO:query\n";
constexpr std::uint64_t kLargestInBam = INT32_MAX;

std::string sequence_line(const std::string& name, std::uint64_t length) {
  return fmt::format("@SQ\tSN:{}\tLN:{}\n", name, length);
}

std::string program_line(std::string command_line) {
  std::replace_if(command_line.begin(), command_line.end(), is_control, ' ');
  return fmt::format("@PG\tID:exsa\tPN:exsa\tVN:{}{}{}\n", version(),
                     command_line.empty() ? "" : "\tCL:", command_line);
}

struct ReadGroup {
  std::string id;
  std::string line;
};

/// Takes an ID, or fields with or without "@RG" before them. As in bwa, \t stands for a tab.
ReadGroup parse_read_group(const std::string& given) {
  std::string fields = given;
  for (std::size_t at = 0; (at = fields.find("\\t", at)) != fields.npos;) {
    fields.erase(at, 1)[at] = '\t';
  }
  if (fields.starts_with("@RG\t")) fields.erase(0, 4);
  if (fields.find('\t') == fields.npos && !fields.starts_with("ID:") && !given.starts_with("@RG")) {
    fields = fmt::format("ID:{0}\tSM:{0}", fields);
  }
  ReadGroup group{.line = "@RG\t" + fields + '\n'};
  std::set<std::string> tags;
  bool is_valid = true;
  for (std::size_t begin = 0; is_valid && begin <= fields.size();) {
    const std::string field = fields.substr(begin, fields.find('\t', begin) - begin);
    is_valid = field.size() > 3 && std::isalpha(field[0] & 0xff) && std::isalnum(field[1] & 0xff) &&
               field[2] == ':' && std::none_of(field.begin(), field.end(), is_control) &&
               tags.insert(field.substr(0, 2)).second;
    if (field.starts_with("ID:")) group.id = field.substr(3);
    begin += field.size() + 1;
  }
  if (is_valid && !group.id.empty()) return group;
  throw UsageError(
      fmt::format("--read-group cannot be {}; give an ID, or fields such as 'ID:lane1\\tSM:sample'",
                  in_quotes(given)));
}

}  // namespace

SamHeader::SamHeader(const StoredIndex& index, const MatchOptions& options, SamFormat format,
                     MemoryBudget& budget)
    : index_(index), format_(format), budget_(budget) {
  if (!options.read_group.empty()) {
    const ReadGroup group = parse_read_group(options.read_group);
    read_group_ = group.id;
    last_lines_ = group.line;
  }
  last_lines_ += program_line(options.command_line);
  text_bytes_ = kFirstLine.size() + last_lines_.size();
  for_each_record([&](const std::string& name, std::uint64_t length) {
    check(name, length);
    ++reference_count_;
    text_bytes_ += sequence_line(name, length).size();
  });
  if (format == SamFormat::sam) return;
  if (text_bytes_ > kLargestInBam) {
    throw InputError(fmt::format("{}: a BAM header cannot list {} records; write SAM instead",
                                 index.directory().string(), reference_count_));
  }
  empty_records_ = Buffer<std::uint32_t>(budget, index.shape().record_count - reference_count_);
  Catalog catalog(index, budget);
  for (std::uint32_t record = 0, found = 0; found < empty_records_.size(); ++record) {
    if (catalog.record(record).size() == 0) empty_records_[found++] = record;
  }
}

/// Leaves out the empty ones, which SAM cannot list.
void SamHeader::for_each_record(const Visitor& visit) const {
  Catalog catalog(index_, budget_);
  for (std::uint64_t record = 0; record < index_.shape().record_count; ++record) {
    const std::uint64_t length = catalog.record(record).size();
    if (length > 0) visit(catalog.display_name(record), length);
  }
}

void SamHeader::check(const std::string& name, std::uint64_t length) const {
  if (const auto fault = sam_reference_name_fault(name)) {
    throw InputError(fmt::format("{}: record {}: {}; rename it, and build the index again",
                                 index_.directory().string(), in_quotes(name), *fault));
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

std::int64_t SamHeader::reference_of(std::uint64_t record) const {
  return static_cast<std::int64_t>(record) -
         (std::lower_bound(empty_records_.begin(), empty_records_.end(), record) -
          empty_records_.begin());
}

}  // namespace exsa
