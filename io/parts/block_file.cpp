#include "acetate/io/parts/block_file.hpp"

#include <random>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_as_damaged() {
  throw std::system_error(std::make_error_code(std::errc::bad_message));
}

}  // namespace

BlockFileWriter::BlockFileWriter(fs::path path)
    : path_(std::move(path)),
      draft_(fmt::format("{}.{:x}.draft", path_.string(), std::random_device()())),
      file_(draft_, File::Mode::create) {}

BlockFileWriter::~BlockFileWriter() {
  std::error_code ignored;
  fs::remove(draft_, ignored);
}

ByteRange BlockFileWriter::append(std::string_view bytes) {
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

void BlockFileWriter::finish(std::string_view contents) {
  append(packed(append(contents)));
  file_.write(pending_);
  file_.sync();
  file_.close();
  fs::rename(draft_, path_);
}

BlockFile::BlockFile(const fs::path& path)
    : file_(path, File::Mode::read), size_(fs::file_size(path)) {}

std::string BlockFile::read(ByteRange range) const {
  constexpr std::uint64_t most_at_once = 1 << 30;
  if (range.offset > size_ || range.size > size_ - range.offset) fail_as_damaged();
  std::string bytes;
  while (bytes.size() < range.size) {
    std::string more = file_.read_at(range.offset + bytes.size(),
                                     std::min(most_at_once, range.size - bytes.size()));
    if (more.empty()) fail_as_damaged();
    bytes = bytes.empty() ? std::move(more) : std::move(bytes) + more;
  }
  return bytes;
}

std::string BlockFile::contents() const {
  return read(unpacked<ByteRange>(read({size_ - sizeof(ByteRange), sizeof(ByteRange)})));
}

std::string_view ReadAhead::read(const BlockFile& file, ByteRange range) {
  constexpr std::uint64_t ahead = 1 << 16;
  if (range.offset < offset_ || range.offset + range.size > offset_ + bytes_.size()) {
    offset_ = range.offset;
    bytes_ = file.read({offset_, std::max(range.size, std::min(ahead, file.size() - offset_))});
  }
  return std::string_view(bytes_).substr(range.offset - offset_, range.size);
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
