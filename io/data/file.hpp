#pragma once

#include <filesystem>
#include <string_view>
#include <utility>

namespace acetate::io {

/// An open file. Every failure throws `std::system_error`.
class File {
 public:
  File() = default;
  File(const std::filesystem::path& path, int flags);
  File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~File();

  static File create(const std::filesystem::path& path);

  [[nodiscard]] int descriptor() const { return descriptor_; }

  void write(std::string_view bytes) const;
  void sync() const;
  void close();

 private:
  int descriptor_ = -1;
};

}  // namespace acetate::io
