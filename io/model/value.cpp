#include "acetate/io/model/value.hpp"

#include <fmt/format.h>

namespace acetate::io {

std::string_view TextPool::keep(std::string_view text) {
  constexpr std::size_t block_bytes = std::size_t{1} << 16;
  if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < text.size()) {
    blocks_.emplace_back().reserve(std::max(block_bytes, text.size()));
  }
  std::vector<char>& block = blocks_.back();
  block.insert(block.end(), text.begin(), text.end());
  return {block.data() + block.size() - text.size(), text.size()};
}

Value TextPool::keep(const Value& value) {
  if (const auto* text = std::get_if<std::string_view>(&value)) return keep(*text);
  if (const auto* blob = std::get_if<Blob>(&value)) return Blob{keep(blob->bytes)};
  return value;
}

std::string to_text(const Value& value) {
  return std::visit(Overloaded{[](Null) { return std::string(); },
                               [](std::string_view text) { return std::string(text); },
                               [](Blob blob) {
                                 std::string hex;
                                 for (const char byte : blob.bytes) {
                                   hex += fmt::format("{:02X}", static_cast<unsigned char>(byte));
                                 }
                                 return hex;
                               },
                               [](auto number) { return fmt::to_string(number); }},
                    value);
}

}  // namespace acetate::io
