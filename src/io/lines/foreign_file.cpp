#include "io/lines/foreign_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

namespace exsa {
namespace {

struct Signature {
  std::string_view start;
  std::string_view kind;
  std::string_view remedy;
  /// Its first line holds a number, unlike the heading of a table that starts with the same word.
  bool has_number = false;
};

constexpr std::string_view kDownload = "the download failed, so fetch the file again";
constexpr std::string_view kConvert = "convert it to FASTA";
constexpr std::string_view kUnpack = "unpack it first";
constexpr std::string_view kSaveAsText = "save it as plain text";
constexpr std::string_view kNotSequence = "give the FASTA file that goes with it";

constexpr std::array kSignatures{
    Signature{"<!doctype", "an HTML page", kDownload},
    Signature{"<html", "an HTML page", kDownload},
    Signature{"<head", "an HTML page", kDownload},
    Signature{"<?xml", "an XML page", kDownload},
    Signature{"{\"", "a JSON reply", kDownload},
    Signature{"version https://git-lfs", "a git-lfs pointer", "run git lfs pull"},
    Signature{"locus  ", "a GenBank record", kConvert, true},
    Signature{"locus\t", "a GenBank record", kConvert, true},
    Signature{"id   ", "an EMBL or UniProt record", kConvert, true},
    Signature{"clustal ", "a Clustal alignment", kConvert},
    Signature{"# stockholm", "a Stockholm alignment", kConvert},
    Signature{"#nexus", "a NEXUS file", kConvert},
    Signature{"h\tvn:z:", "a GFA graph", kConvert},
    Signature{"c'a\x1a", "a 2bit file", "convert it with twoBitToFa"},
    Signature{"ncbi.sra", "an SRA archive", "convert it with fasterq-dump"},
    Signature{"@hd\tvn:", "SAM", "convert it with samtools fastq"},
    Signature{"@sq\tsn:", "SAM", "convert it with samtools fastq"},
    Signature{"##gff", "a GFF annotation", kNotSequence},
    Signature{"##fileformat=vcf", "a VCF file", kNotSequence},
    Signature{"pk\x03\x04", "a zip archive or an Office document", "unpack it, or save it as text"},
    Signature{"\x1f\x8b", "a file that was compressed twice", kUnpack},
    Signature{"{\\rtf", "an RTF document", kSaveAsText},
    Signature{"%pdf", "a PDF document", kSaveAsText},
};

std::optional<Signature> identify(std::string_view text) {
  constexpr std::size_t kTarMagicOffset = 257;
  const bool is_binary = text.substr(0, 512).find('\0') != std::string_view::npos;
  if (is_binary && text.size() > kTarMagicOffset &&
      text.substr(kTarMagicOffset).starts_with("ustar")) {
    return Signature{"", "a tar archive", kUnpack};
  }
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  const bool has_number = std::ranges::any_of(text.substr(0, text.find('\n')), is_digit);
  for (const Signature& signature : kSignatures) {
    if (signature.has_number && !has_number) continue;
    if (starts_with_any_case(text, signature.start)) return signature;
  }
  if (is_binary && !text.starts_with('>') && !text.starts_with('@')) {
    return Signature{"", "binary data", "check that it is the right file"};
  }
  return std::nullopt;
}

}  // namespace

bool is_empty_file(TextInput& input) {
  const std::string_view text = input.peek(TextInput::kLongestPeek);
  return text.size() < TextInput::kLongestPeek && text.find_first_not_of(" \t\n") == text.npos;
}

void refuse_foreign_file(TextInput& input) {
  if (is_empty_file(input)) input.refuse("the file is empty; check the step that made it");
  if (const auto signature = identify(input.peek())) {
    input.refuse(fmt::format("this looks like {}; {}", signature->kind, signature->remedy));
  }
}

}  // namespace exsa
