#include "acetate/detail/sweep/status.hpp"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace acetate::detail {
namespace {

TEST(Status, KeepsOrderUnderRandomChanges) {
  Status status;
  std::map<int, Index> entry_of;
  std::map<Index, int> key_of;
  std::mt19937 random(1);
  for (int step = 0; step < 20000; ++step) {
    const int key = static_cast<int>(random() % 300);
    const auto place =
        status.search([&](Index e) { return sign_of_difference(key, key_of.at(e)); });
    ASSERT_EQ(place.hit, entry_of.contains(key));
    if (place.hit) {
      status.erase(place.entry);
      entry_of.erase(key);
    } else {
      key_of[entry_of[key] = status.insert_above(place.entry)] = key;
    }
  }
  Index entry = Status::end;
  for (const auto& [key, expected] : entry_of) ASSERT_EQ(entry = status.above(entry), expected);
  EXPECT_EQ(status.above(entry), Status::end);
}

TEST(Status, StaysShallowWhenFilledInOrder) {
  Status status;
  for (Index i = 0, top = Status::end; i < 100000; ++i) top = status.insert_above(top);
  for (Index target = 1; target < 100000; target += 997) {
    int steps = 0;
    EXPECT_TRUE(status.search([&](Index e) { return ++steps, sign_of_difference(target, e); }).hit);
    EXPECT_LT(steps, 60);
  }
}

}  // namespace
}  // namespace acetate::detail
