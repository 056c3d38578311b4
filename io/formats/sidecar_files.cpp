#include "acetate/io/formats/sidecar_files.hpp"

#include <algorithm>

#include "acetate/io/system/file_system.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

/// The extensions of a format's main files and of their sidecar files, as space-separated lists.
struct Family {
  std::string_view mains;
  std::string_view sidecars;
};

constexpr std::array<Family, 5> families = {{
    {"shp dbf", "shp shx dbf prj qpj cpg qix sbn sbx fbn fbx ain aih atx ixs mxs idm ind"},
    {"tab", "dat map id ind"},
    {"mif mid", "mif mid"},
    {"gml", "xsd gfs resolved.gml"},
    {"csv", "csvt prj"},
}};

/// A sidecar extension that several formats use. The file belongs to another dataset than `main` if
/// a file with one of the extensions in `owners` has the same stem.
struct SharedSidecar {
  std::string_view main;
  std::string_view sidecar;
  std::string_view owners;
};

constexpr std::array<SharedSidecar, 3> shared_sidecars = {{
    {"csv", "prj", "shp asc bil bip bsq flt dem grd sdat tif tiff png jpg dxf dwg txt tsv xyz"},
    {"tab", "ind", "idm"},
    {"shp", "ind", "tab"},
}};

}  // namespace

std::vector<std::string> sidecar_files_of(const fs::path& file) {
  const std::string stem = file.stem().string() + '.';
  const std::string main = lower_case(
      file.filename().string().substr(std::min(stem.size(), file.filename().string().size())));
  std::vector<std::string> names;
  std::vector<std::string> endings;
  for (const fs::path& entry : entries_of(file.parent_path())) {
    const std::string name = entry.filename();
    if (!name.starts_with(stem) || entry == file) continue;
    names.push_back(name);
    // ArcGIS names an attribute index after its column, as in "roads.KIND.atx".
    const bool is_index = entry.extension() == ".atx" && entry.stem().stem() == file.stem();
    endings.push_back(is_index ? "atx" : lower_case(name.substr(stem.size())));
  }
  const auto is_ours = [&](const std::string& ending) {
    const auto lists_it = [&](const Family& f) {
      return has_word(f.mains, main) && has_word(f.sidecars, ending);
    };
    const auto claims_it = [&](const SharedSidecar& r) {
      return r.main == main && r.sidecar == ending &&
             std::ranges::any_of(endings,
                                 [&](const std::string& e) { return has_word(r.owners, e); });
    };
    return ending == main + ".aux.xml" ||
           (ending != main && std::ranges::any_of(families, lists_it) &&
            std::ranges::none_of(shared_sidecars, claims_it));
  };
  std::vector<std::string> found;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_ours(endings[i])) found.push_back(names[i]);
  }
  return found;
}

}  // namespace acetate::io
