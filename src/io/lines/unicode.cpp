#include "io/lines/unicode.h"

#include <fmt/format.h>
#include <iconv.h>

#include <cstdint>
#include <utility>

#include "exsa/error.h"

namespace exsa {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kTellingBytes = 4;

/// The name that iconv has for the encoding, or null if it is not a wide one.
const char* wide_encoding(std::string_view start) {
  if (start.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (start.starts_with("\xff\xfe")) return "UTF-16LE";
  if (start.starts_with("\xfe\xff")) return "UTF-16BE";
  if (start.size() < kTellingBytes) return nullptr;
  // Without a mark, two ASCII characters show where the zero bytes lie.
  if (start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0) return "UTF-16LE";
  if (start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0) return "UTF-16BE";
  return nullptr;
}

class Utf8Source final : public ByteSource {
 public:
  Utf8Source(std::unique_ptr<ByteSource> source, std::string label)
      : source_(std::move(source)), label_(std::move(label)) {
    fetch(kTellingBytes);
    encoding_ = wide_encoding(fetched_);
    if (encoding_ == nullptr) {
      ready_ = fetched_;
      return;
    }
    converter_ = ::iconv_open("UTF-8", encoding_);
    if (reinterpret_cast<std::intptr_t>(converter_) == -1) refuse("cannot be decoded here");
  }

  ~Utf8Source() override {
    if (encoding_ != nullptr) ::iconv_close(converter_);
  }

  std::size_t read(std::span<char> bytes) override {
    std::size_t done = 0;
    do {
      const std::size_t count = ready_.copy(bytes.data() + done, bytes.size() - done);
      ready_.remove_prefix(count);
      done += count;
      if (done == bytes.size()) return done;
      if (encoding_ == nullptr) return done + source_->read(bytes.subspan(done));
    } while (convert_more());
    return done;
  }

 private:
  void fetch(std::size_t count) {
    const std::size_t kept = fetched_.size();
    fetched_.resize(kept + count);
    fetched_.resize(kept + source_->read(std::span(fetched_).subspan(kept)));
  }

  bool convert_more() {
    fetch(std::size_t{16} << 10);
    if (fetched_.empty()) return false;
    converted_.resize(2 * fetched_.size());
    char* from = fetched_.data();
    char* to = converted_.data();
    std::size_t left = fetched_.size();
    std::size_t room = converted_.size();
    // This stops at a split or invalid character, which is an error only once it comes first.
    ::iconv(converter_, &from, &left, &to, &room);
    if (left == fetched_.size() || left >= kTellingBytes) refuse("is truncated or damaged");
    fetched_.erase(0, fetched_.size() - left);
    ready_ = {converted_.data(), to};
    return true;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: the {} text {}; save it as UTF-8", label_, encoding_, cause));
  }

  std::unique_ptr<ByteSource> source_;
  std::string label_;
  const char* encoding_ = nullptr;
  iconv_t converter_{};
  std::string fetched_;
  std::string converted_;
  std::string_view ready_;
};

}  // namespace

std::unique_ptr<ByteSource> to_utf8(std::unique_ptr<ByteSource> source, std::string label) {
  return std::make_unique<Utf8Source>(std::move(source), std::move(label));
}

}  // namespace exsa
