#include "acetate/engine/overlay/merge.hpp"

#include <gtest/gtest.h>

#include <string>

namespace acetate::merge {
namespace {

TEST(Merge, RulesSkipNulls) {
  const std::vector<std::optional<int>> values = {std::nullopt, 5, 2,
                                                  std::nullopt, 4, std::nullopt};
  const auto apply = [&](const auto& rule) { return rule.of(std::identity())(values); };
  EXPECT_EQ(apply(sum), 11);
  EXPECT_EQ(apply(min), 2);
  EXPECT_EQ(apply(max), 5);
  EXPECT_EQ(apply(mean), 11 / 3.0);
  EXPECT_EQ(apply(first), 5);
  EXPECT_EQ(apply(last), 4);
  EXPECT_EQ(apply(list), (std::vector{5, 2, 4}));
  EXPECT_EQ(apply(by_priority([](int n) { return n % 2 == 0; })), 2);
}

TEST(Merge, RulesTakeTwoValues) {
  EXPECT_EQ(sum(std::string("a"), std::string("b")), "ab");
  EXPECT_EQ(max(std::optional(1.5), std::optional<double>()), 1.5);
  EXPECT_EQ(mean(std::optional<int>(), std::optional<int>()), std::nullopt);
}

}  // namespace
}  // namespace acetate::merge
