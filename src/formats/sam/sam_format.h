#pragma once

#include <string>

namespace exsa {

enum class SamFormat { sam, bam };

/// Replaces `bytes` by BGZF blocks of them.
void compress_bgzf(std::string& bytes);
/// The empty block with which a BGZF file ends.
std::string bgzf_end_marker();

}  // namespace exsa
