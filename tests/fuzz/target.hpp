#pragma once

#include <cstdint>
#include <string>
#include <vector>

/// Must not crash, and aborts if it sees a promise broken.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

/// Good inputs to start from.
std::vector<std::string> samples();
