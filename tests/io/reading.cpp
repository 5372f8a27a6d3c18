#include "io/reading.h"

#include "exsa/error.h"
#include "io/sequence/genome_reader.h"
#include "support/shell.h"

namespace exsa::test {
namespace {

std::string with_line_ends(std::string_view text, const std::vector<std::string_view>& ends) {
  std::string result;
  std::size_t line = 0;
  for (const char byte : text) {
    result += byte == '\n' ? ends[line++ % ends.size()] : std::string_view(&byte, 1);
  }
  return result;
}

}  // namespace

std::string filtered(const std::string& command, std::string_view input) {
  const Shell shell;
  shell.write("in", input);
  return shell.output_of("(" + command + ") <in");
}

std::vector<SavedForm> saved_forms(std::string_view text) {
  const std::string windows = with_line_ends(text, {"\r\n"});
  const std::string marked = "\xef\xbb\xbf" + windows;
  std::vector<SavedForm> forms{{"CRLF", windows},
                               {"CR", with_line_ends(text, {"\r"})},
                               {"mixed line ends", with_line_ends(text, {"\r", "\r\n", "\n"})},
                               {"no last line end", std::string(text.substr(0, text.size() - 1))},
                               {"blank lines", "\n" + with_line_ends(text, {" \t\n\n"})},
                               {"byte-order mark", marked}};
  for (const char* command : {"iconv -f UTF-8 -t UTF-16LE", "iconv -f UTF-8 -t UTF-16BE",
                              "iconv -f UTF-8 -t UTF-32LE", "iconv -f UTF-8 -t UTF-16LE | gzip"}) {
    forms.push_back({command + std::string(" with a mark"), filtered(command, marked)});
  }
  for (const char* command : {"iconv -f UTF-8 -t UTF-16LE", "iconv -f UTF-8 -t UTF-16BE"}) {
    forms.push_back({command, filtered(command, text)});
  }
  const std::size_t half = text.size() / 2;
  for (const char* command : {"gzip", "bgzip", "bzip2", "xz -1", "zstd"}) {
    forms.push_back({command, filtered(command, text)});
    forms.push_back(
        {command + std::string(" and zeros"), forms.back().bytes + std::string(701, 0)});
    forms.push_back(
        {command + std::string(" in two parts"),
         filtered(command, text.substr(0, half)) + filtered(command, text.substr(half))});
  }
  return forms;
}

std::filesystem::path Reading::sample(std::string_view bytes) const {
  // Some file systems wait for the disk when a file is overwritten.
  std::filesystem::remove(directory / "sample.fa");
  return directory.write("sample.fa", bytes);
}

std::string Reading::fasta(std::string_view bytes, Alphabet alphabet) {
  return fasta_at(sample(bytes), alphabet);
}

std::string Reading::fasta_at(const std::filesystem::path& path, Alphabet alphabet) {
  return outcome_of([&] {
    std::string records;
    const auto reader = open_genome(InputFile(path), alphabet, options);
    for (; reader->next_record(); records += ' ') {
      records += reader->name() + '=';
      for (auto piece = reader->next_letters(); !piece.empty(); piece = reader->next_letters()) {
        records += piece;
      }
    }
    return records;
  });
}

std::string Reading::queries(std::string_view bytes, Alphabet alphabet, Headerless headerless) {
  return outcome_of([&] {
    QueryReader reader(sample(bytes), alphabet, options, longest_query, headerless);
    std::string records;
    for (Query query; reader.next(query); records += ' ') {
      records += query.name + '=' + query.sequence;
      if (!query.qualities.empty()) records += '/' + query.qualities;
    }
    return records;
  });
}

std::string Reading::outcome_of(const std::function<std::string()>& read) {
  warnings.clear();
  try {
    return read();
  } catch (const Error& error) {
    return "error: " + without_directory(error.what());
  }
}

std::string Reading::without_directory(std::string message) const {
  const std::string prefix = directory / "";
  if (message.starts_with(prefix)) message.erase(0, prefix.size());
  return message;
}

testing::Matcher<std::string> refused(const std::string& place, const std::string& cause) {
  return testing::AllOf(testing::StartsWith("error: " + place + ": "), testing::HasSubstr(cause),
                        testing::Not(testing::HasSubstr("\n")));
}

}  // namespace exsa::test
