#include "acetate/io/read/virtual_files.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <array>
#include <memory>
#include <set>
#include <vector>

#include "acetate/io/data/text.hpp"

namespace acetate::io {
namespace {

using Handle = std::unique_ptr<VSILFILE, int (*)(VSILFILE*)>;

/// The datasets in an archive. Tables and plain JSON count only if there is nothing else.
std::vector<std::string> datasets_in(const std::string& archive) {
  const std::array<std::set<std::string>, 2> kinds = {
      {{"shp", "gpkg", "gdb", "fgb", "geojson", "kml", "gml", "tab"}, {"csv", "json"}}};
  const CPLStringList names(VSIReadDirRecursive(archive.c_str()));
  std::vector<std::string> found;
  for (const std::set<std::string>& extensions : kinds) {
    for (int i = 0; i < names.size(); ++i) {
      std::string name = names[i];
      if (name.ends_with('/')) name.pop_back();
      if (extensions.contains(extension_of(name)) && !lower_case(name).starts_with("__macosx"))
        found.push_back(name);
    }
    if (!found.empty()) break;
  }
  return found;
}

}  // namespace

std::optional<std::string> read_file(const std::string& path, std::size_t offset,
                                     std::size_t most) {
  VSIStatBufL status{};
  if (path.empty() || VSIStatL(path.c_str(), &status) != 0 || VSI_ISDIR(status.st_mode))
    return std::nullopt;
  const Handle file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  if (!file) return std::nullopt;
  const auto size = static_cast<std::size_t>(status.st_size);
  std::string bytes(std::min(most, size - std::min(size, offset)), 0);
  if (!bytes.empty() && (VSIFSeekL(file.get(), offset, SEEK_SET) != 0 ||
                         VSIFReadL(bytes.data(), bytes.size(), 1, file.get()) != 1))
    fail(ErrorCode::input, "{}: cannot be read to its end; the file may be damaged",
         Locator::without_secrets(path));
  return bytes;
}

std::string sibling(const std::string& path, std::string_view extension) {
  for (const std::string& spelling : {lower_case(extension), upper_case(extension)}) {
    std::string name = CPLResetExtension(path.c_str(), spelling.c_str());
    if (VSIStatBufL status{}; VSIStatL(name.c_str(), &status) == 0) return name;
  }
  return {};
}

std::string extension_of(const std::string& path) {
  return lower_case(CPLGetExtension(path.c_str()));
}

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

ScratchFolder::ScratchFolder()
    : path_(fmt::format("/vsimem/acetate-{}", static_cast<const void*>(this))) {}

ScratchFolder::~ScratchFolder() { VSIRmdirRecursive(path_.c_str()); }

std::string ScratchFolder::add(const std::string& name, std::string_view bytes) const {
  std::string path = this->path(name);
  const Handle file(VSIFOpenL(path.c_str(), "wb"), VSIFCloseL);
  if (!file || VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size())
    throw std::bad_alloc();
  return path;
}

}  // namespace acetate::io
