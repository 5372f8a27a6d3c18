#include <gmock/gmock.h>

#include "support/shell.h"
#include "util/bits.h"

namespace exsa {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// One test, as packing takes seconds. scripts/check-install also runs the bundle in an empty root.
TEST(Bundle, RunsFromAnyPathWithItsOwnLibrariesAlone) {
  const test::Shell shell;
  if (shell.run("command -v dpkg-query").status != 0) GTEST_SKIP() << "the notices are Debian's";
  shell.output_of(R"sh(
    "$SOURCE/scripts/packaging/bundle" "$(dirname "$(command -v exsa)")" .
    mkdir 'a: $ORIGIN; path' links decoys
    tar -C 'a: $ORIGIN; path' -xzf "exsa-$(exsa --version | cut -d ' ' -f 2)-linux-$(uname -m).tar.gz"
    ln -s 'a: $ORIGIN; path'/* top
    ln -s ../top/bin/exsa links/bundled
    echo 'no library' | tee decoys/libc.so.6 >decoys/libhts.so.3)sh");

  EXPECT_LE(shell.peak_memory_of("links/bundled build --quiet -m 32M --both-strands -o x "
                                 "\"$RAGOUT\"/H.Pylori/references/*.gz"),
            32 * kMiB);
  const test::ShellResult found = shell.run(
      "PATH=$PWD/links LD_LIBRARY_PATH=$PWD/decoys LD_PRELOAD=absent.so bundled find x GAATTCAA");
  EXPECT_EQ(found.out, shell.output_of("exsa find x GAATTCAA"));
  EXPECT_EQ(found.err, "");

  const std::string loaded = shell.output_of(
      "LD_DEBUG=libs links/bundled --version 2>&1 | sed -n 's/.*calling init: //p'");
  EXPECT_THAT(loaded, AllOf(HasSubstr("/lib/libc.so.6\n"), HasSubstr("/libexec/exsa\n")));
  shell.write("loaded", loaded);
  EXPECT_EQ(shell.output_of(R"(sed '/a: $ORIGIN; path/d' loaded)"), "");

  EXPECT_THAT(shell.output_of("cd top/share/licenses && find . -size +0"),
              AllOf(HasSubstr("/libc6.copyright\n"), HasSubstr("/libhts3.copyright\n"),
                    HasSubstr("/libips4o-dev.copyright\n"), HasSubstr("/LGPL-2.1\n")));

  const test::ShellResult copied = shell.run("cp top/bin/exsa links/copy && links/copy --version");
  EXPECT_EQ(copied.status, 1);
  EXPECT_THAT(copied.err, HasSubstr("instead of copying"));
}

}  // namespace
}  // namespace exsa
