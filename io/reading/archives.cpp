#include "acetate/io/reading/archives.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <set>
#include <vector>

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/gdal/virtual_files.hpp"

namespace acetate::io {

namespace {

/// Lists the datasets in an archive. CSV and plain JSON files count only if there is nothing else.
std::vector<std::string> datasets_in(const std::string& archive) {
  const std::array<std::set<std::string>, 2> kinds = {
      {{"shp", "gpkg", "gdb", "fgb", "geojson", "kml", "gml", "tab"}, {"csv", "json"}}};
  const Owned<char**, CSLDestroy> names(VSIReadDirRecursive(archive.c_str()));
  std::vector<std::string> found;
  for (const std::set<std::string>& extensions : kinds) {
    for (char** entry = names.get(); entry != nullptr && *entry != nullptr; ++entry) {
      std::string name = *entry;
      if (name.ends_with('/')) name.pop_back();
      if (extensions.contains(extension_of(name)) && !lower_case(name).starts_with("__macosx"))
        found.push_back(name);
    }
    if (!found.empty()) break;
  }
  return found;
}

}  // namespace

std::string resolve_archive(const Locator& locator) {
  if (extension_of(locator.path) != "zip" || locator.path.starts_with("/vsi") ||
      !read_file(locator.path, 0, 0))
    return locator.path;
  const std::string archive = "/vsizip/{" + locator.path + "}";
  const std::vector<std::string> all = datasets_in(archive);
  if (all.empty())
    fail(ErrorCode::input, "{}: holds no layer, or is damaged; unpack it to see", locator.shown());
  std::vector<std::string> chosen;
  std::ranges::copy_if(all, std::back_inserter(chosen), [&](const std::string& name) {
    return all.size() == 1 || name == locator.layer ||
           CPLGetBasename(name.c_str()) == locator.layer;
  });
  if (chosen.size() == 1) return archive + "/" + chosen.front();
  fail(ErrorCode::input, "{0}: has several layers ({1}); choose one, as in '{0}|layername={2}'",
       locator.shown(), listed(all), all.front());
}

}  // namespace acetate::io
