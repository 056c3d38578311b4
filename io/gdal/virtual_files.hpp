#pragma once

// Reads files through GDAL's virtual file system (VSI), so they may be in an archive or in memory.

#include <cstdint>
#include <optional>
#include <string>

namespace acetate::io {

/// Reads at most `most` bytes from `offset` on. Returns nothing if the file cannot be opened.
std::optional<std::string> read_file(const std::string& path, std::size_t offset = 0,
                                     std::size_t most = SIZE_MAX);

/// Returns the existing file that has the stem of `path` and this extension, in lower or upper
/// case. Returns an empty string if there is no such file.
std::string sibling(const std::string& path, std::string_view extension);

/// Returns the extension in lower case, without the dot.
std::string extension_of(const std::string& path);

/// A folder under /vsimem. It holds repaired copies of inputs, whose own folders must not be
/// changed.
class MemoryFolder {
 public:
  MemoryFolder();
  MemoryFolder(const MemoryFolder&) = delete;
  MemoryFolder& operator=(const MemoryFolder&) = delete;
  ~MemoryFolder();

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }

  /// Returns the new file's path.
  [[nodiscard]] std::string add(const std::string& name, std::string_view bytes) const;

 private:
  std::string path_;
};

}  // namespace acetate::io
