#pragma once

#include <filesystem>
#include <string_view>
#include <utility>

namespace acetate::io {

/// An open file. Every failure throws `std::system_error`.
class File {
 public:
  enum class Mode {
    read,
    update,   ///< Reads and writes a file that exists.
    replace,  ///< Writes a file afresh, whether or not it exists.
    create,   ///< Writes a file that must not exist.
    lock,     ///< Creates the file if need be, and never follows a link.
  };

  File() = default;
  File(const std::filesystem::path& path, Mode mode);
  File(File&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)),
        written_(other.written_),
        is_temporary_(other.is_temporary_) {}
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    std::swap(written_, other.written_);
    std::swap(is_temporary_, other.is_temporary_);
    return *this;
  }
  ~File();

  static File create(const std::filesystem::path& path) { return {path, Mode::replace}; }

  [[nodiscard]] int descriptor() const { return descriptor_; }

  /// Reads `count` bytes, or fewer if the file ends first.
  [[nodiscard]] std::string read_at(std::size_t offset, std::size_t count) const;

  /// `write` appends, and `write_at` writes at an offset. Both ask the system to start writing each
  /// full 4 MB to the disk at once, so that `sync` finds little left to do.
  void write(std::string_view bytes);
  void write_at(std::size_t offset, std::string_view bytes) const;

  /// Declares that the file will be removed without a `sync`, so early writing would be wasted.
  void mark_temporary() { is_temporary_ = true; }

  void sync() const;
  void close();

 private:
  int descriptor_ = -1;
  std::size_t written_ = 0;
  bool is_temporary_ = false;
};

}  // namespace acetate::io
