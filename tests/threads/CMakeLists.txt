# This program links no oracle, so that scripts/races can soon build it under ThreadSanitizer.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(thread_tests ${sources})
target_compile_options(thread_tests PRIVATE -O0)
target_link_libraries(thread_tests PRIVATE acetate::engine GTest::gtest_main)
add_test(NAME threads COMMAND thread_tests --gtest_brief=1)
