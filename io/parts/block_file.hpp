#pragma once

// The format of the files in a work folder. A file is a series of blocks of bytes, then a table of
// contents, then the position of that table. A file is written under a temporary name, synced and
// renamed, so a file that exists is complete. Only the version of Acetate that wrote a file reads
// it, so values are stored as they lie in memory.

#include <tuple>

#include "acetate/detail/shapes/outline.hpp"
#include "acetate/io/model/value.hpp"
#include "acetate/io/system/file.hpp"

namespace acetate::io {

/// The position of a block in a file.
struct ByteRange {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

class BlockFileWriter {
 public:
  /// Several writers may write the same file at once. The last writer to finish wins.
  explicit BlockFileWriter(std::filesystem::path path);
  BlockFileWriter(const BlockFileWriter&) = delete;
  BlockFileWriter& operator=(const BlockFileWriter&) = delete;
  ~BlockFileWriter();

  ByteRange append(std::string_view bytes);
  void finish(std::string_view contents);

 private:
  std::filesystem::path path_;
  std::filesystem::path draft_;
  File file_;
  std::string pending_;
  std::uint64_t size_ = 0;
};

class BlockFile {
 public:
  explicit BlockFile(const std::filesystem::path& path);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::string read(ByteRange range) const;
  [[nodiscard]] std::string contents() const;

 private:
  File file_;
  std::uint64_t size_;
};

/// A read-ahead buffer, for blocks that mostly follow each other in the file.
class ReadAhead {
 public:
  /// The result lasts until the next call.
  std::string_view read(const BlockFile& file, ByteRange range);

 private:
  std::uint64_t offset_ = 0;
  std::string bytes_;
};

/// Serialises a trivially copyable value, an array of such values, or a struct that lists its
/// members in a function `fields`.
template <class T>
void pack(std::string& out, const T& value) {
  if constexpr (requires { T::fields(value); }) {
    std::apply([&](const auto&... field) { (pack(out, field), ...); }, T::fields(value));
  } else if constexpr (requires { value.data(); }) {
    detail::append_bytes(out, std::uint64_t{value.size()});
    out.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(value[0]));
  } else {
    static_assert(std::is_trivially_copyable_v<T>);
    detail::append_bytes(out, value);
  }
}

template <class T>
std::string packed(const T& value) {
  std::string bytes;
  pack(bytes, value);
  return bytes;
}

/// Removes `count` bytes from the front of `bytes`, and returns them.
std::string_view take_bytes(std::string_view& bytes, std::size_t count);

/// Reads a value that `pack` wrote, and removes it from the front of `bytes`. A string view points
/// into the bytes.
template <class T>
void unpack(std::string_view& bytes, T& value) {
  if constexpr (requires { T::fields(value); }) {
    std::apply([&](auto&... field) { (unpack(bytes, field), ...); }, T::fields(value));
  } else if constexpr (requires { value.data(); }) {
    std::uint64_t count = 0;
    unpack(bytes, count);
    const std::string_view own = take_bytes(bytes, count * sizeof(value[0]));
    if constexpr (std::is_same_v<T, std::string_view>) {
      value = own;
    } else {
      value.resize(count);
      own.copy(reinterpret_cast<char*>(value.data()), own.size());
    }
  } else {
    take_bytes(bytes, sizeof value).copy(reinterpret_cast<char*>(&value), sizeof value);
  }
}

template <class T>
T take(std::string_view& bytes) {
  T value{};
  unpack(bytes, value);
  return value;
}

template <class T>
T unpacked(std::string_view bytes) {
  return take<T>(bytes);
}

void pack_value(std::string& out, const Value& value);

/// Reads a value that `pack_value` wrote. Any text in the value points into the bytes.
Value take_value(std::string_view& bytes);

}  // namespace acetate::io
