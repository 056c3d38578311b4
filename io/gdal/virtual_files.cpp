#include "acetate/io/gdal/virtual_files.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <memory>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

using Handle = std::unique_ptr<VSILFILE, int (*)(VSILFILE*)>;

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
         without_secrets(path));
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

MemoryFolder::MemoryFolder()
    : path_(fmt::format("/vsimem/acetate-{}", static_cast<const void*>(this))) {}

MemoryFolder::~MemoryFolder() { VSIRmdirRecursive(path_.c_str()); }

std::string MemoryFolder::add(const std::string& name, std::string_view bytes) const {
  std::string path = this->path(name);
  const Handle file(VSIFOpenL(path.c_str(), "wb"), VSIFCloseL);
  if (!file || VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size())
    throw std::bad_alloc();
  return path;
}

}  // namespace acetate::io
