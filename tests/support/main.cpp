#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // The properties see the same inputs on every run, unless the caller sets RC_PARAMS.
  setenv("RC_PARAMS", "seed=1 max_success=150", 0);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
