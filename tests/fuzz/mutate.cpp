// Feeds a target seeded mutations of its samples. Given a folder, writes the samples there instead.

#include <fstream>
#include <random>

#include "target.hpp"

int main(int argc, char** argv) {
  const std::vector<std::string> seeds = samples();
  for (std::size_t i = 0; i < seeds.size() && argc > 1; ++i) {
    std::ofstream(argv[1] + ("/" + std::to_string(i)), std::ios::binary) << seeds[i];
  }
  std::mt19937 random(1);
  for (std::size_t round = 0; round < ROUNDS && argc == 1; ++round) {
    std::string input = seeds[round % seeds.size()];
    for (auto changes = random() % 4; changes > 0 && !input.empty(); --changes) {
      const std::size_t at = random() % input.size();
      switch (random() % 8) {
        case 0: input.resize(at); break;
        case 1: input.replace(at, 8, input.substr(random() % input.size(), 8)); break;
        case 2: input[at] = static_cast<char>(random()); break;
        default: input[at] = static_cast<char>(input[at] ^ (1 << random() % 8));
      }
    }
    LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(input.data()), input.size());
  }
}
