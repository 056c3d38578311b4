#include "acetate/io/parts/store.hpp"

#include <random>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_as_damaged() {
  throw std::system_error(std::make_error_code(std::errc::bad_message));
}

}  // namespace

StoreWriter::StoreWriter(fs::path path)
    : path_(std::move(path)),
      draft_(fmt::format("{}.{:x}.draft", path_.string(), std::random_device()())),
      file_(draft_, File::Mode::create) {}

StoreWriter::~StoreWriter() {
  std::error_code ignored;
  fs::remove(draft_, ignored);
}

Extent StoreWriter::append(std::string_view bytes) {
  constexpr std::size_t worth_a_call = std::size_t{1} << 18;
  if (pending_.size() + bytes.size() < worth_a_call) {
    pending_ += bytes;
  } else {
    file_.write(pending_);
    file_.write(bytes);
    pending_.clear();
  }
  return {std::exchange(size_, size_ + bytes.size()), bytes.size()};
}

void StoreWriter::finish(std::string_view contents) {
  append(packed(append(contents)));
  file_.write(pending_);
  file_.sync();
  file_.close();
  fs::rename(draft_, path_);
}

Store::Store(const fs::path& path) : file_(path, File::Mode::read), size_(fs::file_size(path)) {}

std::string Store::read(Extent extent) const {
  constexpr std::uint64_t most_at_once = 1 << 30;
  if (extent.offset > size_ || extent.size > size_ - extent.offset) fail_as_damaged();
  std::string bytes;
  while (bytes.size() < extent.size) {
    std::string more = file_.read_at(extent.offset + bytes.size(),
                                     std::min(most_at_once, extent.size - bytes.size()));
    if (more.empty()) fail_as_damaged();
    bytes = bytes.empty() ? std::move(more) : std::move(bytes) + more;
  }
  return bytes;
}

std::string Store::contents() const {
  return read(unpacked<Extent>(read({size_ - sizeof(Extent), sizeof(Extent)})));
}

std::string_view ReadAhead::read(const Store& store, Extent extent) {
  constexpr std::uint64_t ahead = 1 << 16;
  if (extent.offset < offset_ || extent.offset + extent.size > offset_ + bytes_.size()) {
    offset_ = extent.offset;
    bytes_ = store.read({offset_, std::max(extent.size, std::min(ahead, store.size() - offset_))});
  }
  return std::string_view(bytes_).substr(extent.offset - offset_, extent.size);
}

std::string_view take_bytes(std::string_view& bytes, std::size_t count) {
  if (count > bytes.size()) fail_as_damaged();
  return std::exchange(bytes, bytes.substr(count)).substr(0, count);
}

void pack_value(std::string& out, const Value& value) {
  out.push_back(static_cast<char>(value.index()));
  std::visit(Overloaded{[](Null) {}, [&](Blob blob) { pack(out, blob.bytes); },
                        [&](const auto& plain) { pack(out, plain); }},
             value);
}

Value take_value(std::string_view& bytes) {
  switch (take<char>(bytes)) {
    case 1: return take<std::int64_t>(bytes);
    case 2: return take<double>(bytes);
    case 3: return take<std::string_view>(bytes);
    case 4: return Blob{take<std::string_view>(bytes)};
    default: return Null();
  }
}

}  // namespace acetate::io
