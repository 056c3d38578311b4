#include "acetate/io/model/layer.hpp"

#include <bit>

#include "acetate/io/text/text.hpp"

namespace acetate::io {

void Digest::add(const Layer& more) {
  std::uint64_t hash = hash_;
  const auto mix = [&](std::uint64_t word) {
    hash = (std::rotl(hash, 27) ^ word) * 0x9E3779B97F4A7C15 + 1;
  };
  const auto mix_bytes = [&](std::string_view bytes) {
    for (const char c : bytes) mix(static_cast<unsigned char>(c));
  };
  const Overloaded mix_value{[&](Null) { mix(0); }, [&](Blob blob) { mix_bytes(blob.bytes); },
                             [&](std::string_view text) { mix_bytes(text); },
                             [&](auto number) { mix(std::bit_cast<std::uint64_t>(number)); }};
  for (std::size_t f = 0; f < more.fids.size(); ++f) {
    mix(static_cast<std::uint64_t>(more.fids[f]));
    for (const Value& value : more.attributes.row(f)) std::visit(mix_value, value);
  }
  hash_ = hash;
  features += more.fids.size();
  vertices += more.shapes.point_count();
}

std::string Digest::fingerprint() const { return fmt::format("x{:016x}", hash_); }

void Layer::rethrow_for_feature(std::size_t feature, const Error& error) const {
  if (error.code() != ErrorCode::input) throw error;
  fail(error.code(), "{}, fid {}: {}; mend or remove that feature", label(), fids[feature],
       error.what());
}

}  // namespace acetate::io
