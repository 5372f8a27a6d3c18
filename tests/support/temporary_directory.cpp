#include "support/temporary_directory.h"

#include <cerrno>
#include <cstdlib>
#include <span>

#include "io/file/file.h"

namespace exsa::test {

namespace fs = std::filesystem;

TemporaryDirectory::TemporaryDirectory() {
  std::string name = fs::temp_directory_path() / "exsa-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw_io_error("create", name, errno);
  path_ = name;
}

TemporaryDirectory::~TemporaryDirectory() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path TemporaryDirectory::write(const fs::path& name, std::string_view content) const {
  fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  File::create(file).write(0, std::as_bytes(std::span(content)));
  return file;
}

std::string TemporaryDirectory::read(const fs::path& name) const {
  const File file = File::open(path_ / name);
  std::string content(file.size(), '\0');
  file.read(0, std::as_writable_bytes(std::span(content)));
  return content;
}

}  // namespace exsa::test
