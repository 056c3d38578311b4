// The input is the body of an archive, which gets a true envelope so that the checksum stops
// nothing.

#include <sstream>

#include "acetate/engine/acetate.hpp"
#include "target.hpp"

namespace {

using namespace acetate;

template <class G>
using RoundedArrangement = Arrangement<G, std::string, Nothing, Nothing, Nothing, bool>;

template <class G>
void try_loading(const std::string& archive) {
  std::optional<RoundedArrangement<G>> map;
  try {
    std::istringstream in(archive);
    map = load<RoundedArrangement<G>>(in);
  } catch (const Error& error) {
    if (error.code() == ErrorCode::internal) std::abort();
    return;
  }
  if (!map->find_fault().empty()) std::abort();
}

template <class G>
std::string sample(const Path& extra) {
  RoundedArrangement<G> map;
  map.insert({{0, 0}, {40, 10}, {10, 70}, {0, 0}});
  map.remove_curve(map.insert({{-5, 3}, {50, 9}}));
  map.insert(extra);
  map.insert_point({20, 20});
  std::ostringstream out;
  save(map, out);
  constexpr std::size_t head = 20;
  return out.str().substr(head, out.str().size() - head - 4);
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ArchiveWriter writer;
  writer.write_bytes({reinterpret_cast<const char*>(data), size});
  std::ostringstream out;
  writer.finish(out);
  try_loading<Plane>(out.str());
  try_loading<OpenPlane>(out.str());
  try_loading<Sphere>(out.str());
  return 0;
}

std::vector<std::string> samples() {
  return {sample<Plane>({{3, -5}, {3, 80}}), sample<OpenPlane>(Path::line({3, -5}, {4, 80})),
          sample<Sphere>({{3, -5}, {3, 90}, {170, 0}, {-170, 0}})};
}
