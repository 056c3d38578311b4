#pragma once

// Saving and loading arrangements: exactly, with their data, history and handles. docs/library.md
// has the format.

#include <cstring>
#include <iosfwd>

#include "acetate/engine/topology/arrangement.hpp"

namespace acetate {

/// Collects the bytes of an archive.
class ArchiveWriter {
 public:
  template <class T>
  void write(const T& value);

  void write_bytes(std::string_view bytes) { bytes_ += bytes; }

  /// Throws `ErrorCode::output` if the stream fails.
  void finish(std::ostream& out) const;

 private:
  std::string bytes_;
};

/// Hands out the bytes of an archive. Any fault in them throws `ErrorCode::input`.
class ArchiveReader {
 public:
  /// Reads one archive and checks its version, length and checksum.
  explicit ArchiveReader(std::istream& in);

  template <class T>
  T read();

  std::string_view read_bytes(std::size_t count);

  /// Reads a count of items, and checks that at least one byte remains for each.
  std::size_t read_count();

  /// Throws `ErrorCode::input`, naming the fault, unless the condition holds.
  void require(bool condition, const char* fault) const;
  void finish() const {
    require(position_ == bytes_.size(), "it holds more or other data than was asked for");
  }

 private:
  std::string bytes_;
  std::size_t position_ = 0;
};

/// How a type of data is stored. The library covers numbers, enums, strings, vectors and optionals.
/// Specialise it for a type of your own, with the same two members.
template <class T>
struct Codec;

template <class T>
  requires std::is_arithmetic_v<T> || std::is_enum_v<T>
struct Codec<T> {
  static void write(ArchiveWriter& out, const T& value) {
    out.write_bytes({reinterpret_cast<const char*>(&value), sizeof value});
  }

  static T read(ArchiveReader& in) {
    const std::string_view bytes = in.read_bytes(sizeof(T));
    if constexpr (std::is_same_v<T, bool>) return bytes[0] != 0;
    T value{};
    bytes.copy(reinterpret_cast<char*>(&value), sizeof value);
    return value;
  }
};

template <>
struct Codec<Nothing> {
  static void write(ArchiveWriter& /*out*/, Nothing /*value*/) {}
  static Nothing read(ArchiveReader& /*in*/) { return {}; }
};

template <class T>
struct Codec<std::optional<T>> {
  static void write(ArchiveWriter& out, const std::optional<T>& value) {
    out.write(value.has_value());
    if (value) out.write(*value);
  }

  static std::optional<T> read(ArchiveReader& in) {
    return in.read<bool>() ? std::optional<T>(in.read<T>()) : std::nullopt;
  }
};

template <class Sequence>
  requires std::is_same_v<Sequence, std::string> ||
           std::is_same_v<Sequence, std::vector<typename Sequence::value_type>>
struct Codec<Sequence> {
  using Item = typename Sequence::value_type;

  static void write(ArchiveWriter& out, const Sequence& items) {
    out.write(std::uint64_t{items.size()});
    for (const auto& item : items) out.write<Item>(item);
  }

  static Sequence read(ArchiveReader& in) {
    Sequence items;
    for (std::size_t count = in.read_count(); count > 0; --count) items.push_back(in.read<Item>());
    return items;
  }
};

template <class T>
void ArchiveWriter::write(const T& value) {
  Codec<T>::write(*this, value);
}

template <class T>
T ArchiveReader::read() {
  return Codec<T>::read(*this);
}

/// How the points and curves of a model are stored. To save arrangements of a model of your own,
/// specialise it with these static members:
///
///     constexpr std::uint8_t id;  // Tells the model's files from others. Yours is 128 or more.
///     void write(ArchiveWriter&, const Point&);
///     void write(ArchiveWriter&, const Curve&);
///     Point read_point(ArchiveReader&);
///     Curve read_curve(ArchiveReader&);
///     bool can_end(const Curve&, const Point&, bool right);
///
/// The readers must `require` whatever the model's predicates take for granted. `can_end` says
/// whether a point may be the left or the right end of an edge along the curve.
template <class G>
struct ModelCodec;

namespace detail {

template <Geometry G>
void write_structure(ArchiveWriter& out, const BasicArrangement<G>& arrangement);

template <Geometry G>
BasicArrangement<G> read_structure(ArchiveReader& in);

}  // namespace detail

/// Writes an arrangement and its data to a stream, which should be binary.
template <Geometry G, class... Data>
void save(const Arrangement<G, Data...>& map, std::ostream& out) {
  ArchiveWriter archive;
  detail::write_structure(archive, map);
  for (const Vertex v : detail::live<Vertex>(map.subdivision().topology)) archive.write(map[v]);
  for (const Edge e : map.edges()) archive.write(map[e]);
  for (const Halfedge h : map.halfedges()) archive.write(map[h]);
  for (const Face f : map.faces()) archive.write(map[f]);
  for (std::uint32_t c = 0; c < map.curve_count(); ++c) archive.write(map[CurveId{c}]);
  archive.finish(out);
}

/// Reads an arrangement of type `A`, which must be the type that was saved. Nothing in the archive
/// is trusted. Throws `ErrorCode::input` if it is cut short, damaged, of a later version, or not an
/// arrangement.
template <class A>
A load(std::istream& in) {
  ArchiveReader archive(in);
  A map(detail::read_structure<typename A::Model>(archive), [&]<class Handle>(Handle) {
    return archive.read<std::remove_cvref_t<decltype(std::declval<A&>()[Handle{}])>>();
  });
  archive.finish();
  return map;
}

}  // namespace acetate
