#include "acetate/io/read/layer.hpp"

#include "acetate/io/data/text.hpp"
#include "acetate/io/read/ogr_reader.hpp"

namespace acetate::io {

std::string Layer::name_features(std::span<const std::uint32_t> features) const {
  constexpr std::size_t most = 5;
  std::vector<std::string> names;
  for (const std::uint32_t feature : features.first(std::min(features.size(), most + 1))) {
    names.push_back(std::to_string(fids[feature]));
  }
  return (features.size() == 1 ? "fid " : "fids ") + listed(names, most);
}

void Layer::blame(std::size_t feature, const Error& error) const {
  if (error.code() != ErrorCode::input) throw error;
  fail(error.code(), "{}, fid {}: {}; mend or remove that feature", label(), fids[feature],
       error.what());
}

std::unique_ptr<Reader> open_input(const std::string& input) {
  return open_with_ogr(Locator::parse(input));
}

}  // namespace acetate::io
