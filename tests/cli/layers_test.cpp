#include <gmock/gmock.h>

#include "support/shell.h"

namespace exsa::test {
namespace {

/// Runs the check on a tree in which `file` has this one include.
ShellResult check_include(const std::string& file, const std::string& header) {
  const Shell shell;
  shell.write(file, "#pragma once\n#include " + header + "\n");
  return shell.run(R"(mkdir -p include src tools; "$SOURCE/scripts/check-includes" .)");
}

TEST(LayersTest, IncludesThatPointUpAreRefused) {
  for (const auto& [file, header] : {std::pair("src/io/file/a.h", R"("text/region.h")"),
                                     {"src/analysis/a.cpp", R"("formats/output.h")"},
                                     {"src/util/a.cpp", "<index/catalog.h>"},
                                     {"src/text/a.cpp", R"("../index/catalog.h")"},
                                     {"tools/commands/a.cpp", R"("index/catalog.h")"},
                                     {"include/exsa/a.h", R"("util/bits.h")"},
                                     {"include/exsa/a.h", "<fmt/format.h>"},
                                     {"tools/a.cpp", "<fmt/core.h>"}}) {
    const ShellResult result = check_include(file, header);
    EXPECT_EQ(result.status, 1) << file << header;
    EXPECT_THAT(result.out, testing::StartsWith(std::string(file) + ":2: "));
  }
  EXPECT_EQ(check_include("src/new/a.h", "<vector>").out,
            "src/new/a.h:1: src/new is in no layer\n");
}

TEST(LayersTest, IncludesThatPointDownPass) {
  for (const auto& [file, header] : {std::pair("src/text/a.h", R"("io/file/file.h")"),
                                     {"src/util/a.h", R"("exsa/error.h")"},
                                     {"tools/a.cpp", R"("formats/output.h")"},
                                     {"include/exsa/a.h", "<vector>"}}) {
    EXPECT_EQ(check_include(file, header).status, 0) << file << header;
  }
}

}  // namespace
}  // namespace exsa::test
