#pragma once

// The files of a work folder. Each is runs of bytes and then a list of its contents, and is seen
// under its name only once it is whole. Only the version that wrote them reads them.

#include <tuple>

#include "acetate/detail/shapes/outline.hpp"
#include "acetate/io/model/value.hpp"
#include "acetate/io/system/file.hpp"

namespace acetate::io {

/// A run of bytes in a store.
struct ByteRange {
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
};

class BlockFileWriter {
 public:
  /// Several may write the same store at once. The last to finish wins.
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

/// Reads runs that mostly follow each other, many with one call.
class ReadAhead {
 public:
  /// The result lasts until the next call.
  std::string_view read(const BlockFile& file, ByteRange range);

 private:
  std::uint64_t offset_ = 0;
  std::string bytes_;
};

/// Appends plain values, arrays of them, and whatever lists its members in `fields`.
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

/// Takes so many bytes off the front.
std::string_view take_bytes(std::string_view& bytes, std::size_t count);

/// Takes off the front what `pack` appended. A string view stays a view.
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

/// Any text is a view of the bytes.
Value take_value(std::string_view& bytes);

}  // namespace acetate::io
