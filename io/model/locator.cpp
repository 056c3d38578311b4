#include "acetate/io/model/locator.hpp"

namespace acetate::io {

Locator Locator::parse(const std::string& text) {
  for (const std::string_view marker : {"|layername=", "|query="}) {
    const std::size_t at = text.find(marker);
    if (at != std::string::npos) return {text.substr(0, at), text.substr(at + marker.size())};
  }
  return {text, ""};
}

bool Locator::is_postgis() const {
  const std::string lower = lower_case(path);
  return lower.starts_with("postgresql://") || lower.starts_with("postgres://") ||
         lower.starts_with("pg:");
}

}  // namespace acetate::io
