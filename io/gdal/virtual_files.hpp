#pragma once

// Files as GDAL names them, which may be within an archive or in memory.

#include <cstdint>
#include <optional>
#include <string>

namespace acetate::io {

/// At most so many bytes from an offset, or nothing if it cannot be opened.
std::optional<std::string> read_file(const std::string& path, std::size_t offset = 0,
                                     std::size_t most = SIZE_MAX);

/// The file beside another with this extension, in any case. Empty if there is none.
std::string sibling(const std::string& path, std::string_view extension);

/// In lower case, without the dot.
std::string extension_of(const std::string& path);

/// A folder in memory, for mended copies of files that are not ours to write beside.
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
