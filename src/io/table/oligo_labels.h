#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// The dyes, quenchers and bonds with which suppliers write an oligonucleotide.

namespace exsa {

/// Fewer letters beside a label are a name, as in "FAM-CAT".
inline constexpr std::size_t kLeastLabelledLetters = 6;
inline constexpr std::string_view kDroppedLabels =
    "dropped the labels and bonds of a sequence, such as /5Phos/, FAM- or *";

struct Oligo {
  std::string letters;  ///< As typed, and not checked.
  /// The first label that may stand for a base, as /ideoxyI/ and [FAM-dT] do, or any unknown one.
  std::string_view doubtful_label;
};

/// A quick test, which is false for every plain sequence.
bool may_have_labels(std::string_view typed);

/// Takes apart "/5Phos/GTGCCA", "[FAM]GTGCCA", "VIC-GTGCCA-MGB" or "G*T*GCCA". Empty if there is
/// neither a label nor a bond.
std::optional<Oligo> read_labelled_oligo(std::string_view typed);

/// The cause and the remedy, for an oligo with a doubtful label.
std::string describe_doubtful_label(std::string_view typed, const Oligo& oligo);

}  // namespace exsa
