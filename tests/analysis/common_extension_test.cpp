#include "analysis/extensions/common_extension.h"

#include <gtest/gtest.h>

#include <vector>

#include "exsa/index.h"
#include "support/collection.h"

namespace exsa {
namespace {

std::uint64_t naive_extension(const std::string& text, Position first, Position second) {
  std::uint64_t length = 0;
  while (text[first + length] == text[second + length] &&
         std::string_view("ACGT").find(text[first + length]) != std::string_view::npos) {
    ++length;
  }
  return length;
}

TEST(CommonExtension, EqualsBruteForceByComparisonAndByRangeMinimum) {
  const test::TemporaryDirectory directory;
  std::mt19937_64 random(1);
  test::Collection collection = test::random_collection(random, 2, 1500);
  collection.push_back({std::string(2000, 'A')});
  for (const bool both_strands : {false, true}) {
    const Index index(
        test::build_collection(directory, collection, {.both_strands = both_strands}));
    const std::string text = test::text_of(collection);
    // Without buffers, no question is answered from the text.
    for (const std::uint64_t buffers : {kAllOnes, std::uint64_t{0}}) {
      for (const std::size_t count : {1, 40, 4000}) {
        std::vector<ExtensionQuestion> questions(count);
        for (ExtensionQuestion& question : questions) {
          question.first = random() % text.size();
          const Position similar = text.rfind(text.substr(question.first, random() % 9));
          question.second = std::min<std::uint64_t>(similar, text.size() - 1);
          if (random() % 2 == 0) question.second = random() % text.size();
        }
        Workspace workspace(test::kSmallResources);
        workspace.shrink_buffers_to(buffers);
        answer_extensions(index.stored(), questions, workspace, [](double) {});
        for (const ExtensionQuestion& question : questions) {
          ASSERT_EQ(question.length, naive_extension(text, question.first, question.second))
              << question.first << " and " << question.second;
        }
      }
    }
  }
}

}  // namespace
}  // namespace exsa
