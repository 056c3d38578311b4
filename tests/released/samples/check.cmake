# Runs PROGRAM, and compares what it prints with the comment that ends SOURCE.
file(READ ${SOURCE} text)
string(REGEX REPLACE ".*// Prints:\n" "" expected "${text}")
string(REGEX REPLACE "(^|\n)// " "\\1" expected "${expected}")
execute_process(COMMAND ${PROGRAM} ${CMAKE_CURRENT_LIST_DIR}/data OUTPUT_VARIABLE printed
                COMMAND_ERROR_IS_FATAL ANY)
if(NOT printed STREQUAL expected)
  message(FATAL_ERROR "It printed\n${printed}\nand not\n${expected}")
endif()
