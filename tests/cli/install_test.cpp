#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "support/shell.h"

namespace exsa {
namespace {

using testing::HasSubstr;

class Installation : public testing::Test, protected test::Shell {
 protected:
  void install(std::string_view component) const {
    output_of(fmt::format(
        R"sh(cmake --install "$(dirname "$(command -v exsa)")" --component {} --prefix 'a prefix')sh",
        component));
  }

  /// What bash offers for the last of these words, in sorted order.
  std::string completions(std::string_view words) const {
    return output_of(fmt::format(R"(
      source 'a prefix/share/bash-completion/completions/exsa'
      COMP_WORDS=(exsa {})
      COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
      _exsa || exit
      printf '%s\n' "${{COMPREPLY[@]}}" | sort | paste -s -d ' ')",
                                 words));
  }
};

TEST_F(Installation, TheExampleBuildsAgainstTheInstalledLibrary) {
  install("library");
  write("one.fa", ">a\nCCGATTACACC\n");
  write("two.fa", ">b\nTGTAATCGG\n");
  output_of(R"(
    mv 'a prefix' moved
    cmake -G Ninja -S "$SOURCE/docs/example" -B example -DCMAKE_PREFIX_PATH="$PWD/moved"
    cmake --build example
    c++ -std=c++20 -fsyntax-only -I moved/include -x c++ <(printf '#include "%s"\n' "$PWD"/moved/include/exsa/*.h))");
  EXPECT_EQ(output_of("example/locate index GATTACA one.fa two.fa"),
            "one\ta\t2\t+\ntwo\tb\t0\t-\n");

  const test::ShellResult refused = run("example/locate other GATTACA missing.fa");
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, HasSubstr("locate: missing.fa"));
}

TEST_F(Installation, TheTourOfTheLibraryPrintsWhatItSays) {
  install("library");
  write("one.fa", ">a\nCCGATTACACC\n");
  write("two.fa", ">b\nTGTAATCGG\n");
  const std::string printed = output_of(R"sh(
    blocks() { sed -n "/^\`\`\`$1$/,/^\`\`\`$/ { /^\`\`\`/!p }" "$SOURCE/docs/library.md"; }
    mkdir tour
    { echo 'cmake_minimum_required(VERSION 3.22)
            project(tour LANGUAGES CXX)
            add_executable(my_program main.cpp)'
      blocks cmake; } >tour/CMakeLists.txt
    { printf '#include <%s>\n' algorithm array iostream $(cd 'a prefix/include'; echo exsa/*.h)
      echo 'int main() {'; blocks cpp; echo '}'; } >tour/main.cpp
    blocks text >expected
    { cmake -G Ninja -S tour -B tour -DCMAKE_PREFIX_PATH="$PWD/a prefix"; cmake --build tour; } >&2
    tour/my_program)sh");
  EXPECT_THAT(printed, HasSubstr("GATTACA"));
  EXPECT_EQ(printed, read("expected"));
}

TEST_F(Installation, TheManualPageHasEveryCommandWithItsOptionsAndExample) {
  install("program");
  const test::ShellResult page =
      run("groff -man -ww -Tascii -P-cbou -rLL=200n 'a prefix/share/man/man1/exsa.1' | tee page");
  EXPECT_EQ(page.err, "");
  EXPECT_THAT(page.out, HasSubstr("-m, --memory SIZE"));
  EXPECT_THAT(page.out, HasSubstr(R"('ID:lane1\tSM:sample')"));
  output_of(R"(
    for command in $('a prefix/bin/exsa' --help | awk '/^  [a-z]+  / { print $1 }'); do
      exsa $command --help | grep -oE -e '--[a-z-]+' -e '^  exsa .*'
    done | sort -u > wanted)");
  EXPECT_THAT(read("wanted"), HasSubstr("--both-strands\n"));
  EXPECT_EQ(
      output_of(R"(while read -r line; do grep -qFe "$line" page || echo "$line"; done <wanted)"),
      "");
}

TEST_F(Installation, BashCompletesCommandsOptionsAndArrays) {
  install("program");
  EXPECT_EQ(completions("ver"), "verify\n");
  EXPECT_EQ(completions("help bu"), "build\n");
  EXPECT_EQ(completions("build --al"), "--algorithm --alphabet\n");
  EXPECT_EQ(completions("dump --mem"), "--memory\n");
  EXPECT_EQ(completions("dump -m 64M --quiet --format = u32 index l"), "lcp\n");
  EXPECT_EQ(completions("dump l"), "\n");
  EXPECT_EQ(completions("dump index -o l"), "\n");
}

}  // namespace
}  // namespace exsa
