#include "formats/sam/sam_format.h"

#include <htslib/bgzf.h>

#include <new>
#include <string_view>

namespace exsa {
namespace {

std::string compress_block(std::string_view bytes) {
  constexpr int kDefaultLevel = -1;
  std::string block(BGZF_MAX_BLOCK_SIZE, '\0');
  std::size_t size = block.size();
  if (bgzf_compress(block.data(), &size, bytes.data(), bytes.size(), kDefaultLevel) < 0) {
    throw std::bad_alloc();
  }
  block.resize(size);
  return block;
}

}  // namespace

void compress_bgzf(std::string& bytes) {
  std::string blocks;
  for (std::size_t done = 0; done < bytes.size(); done += BGZF_BLOCK_SIZE) {
    blocks += compress_block(std::string_view(bytes).substr(done, BGZF_BLOCK_SIZE));
  }
  bytes = blocks;
}

std::string bgzf_end_marker() { return compress_block(""); }

}  // namespace exsa
