// The envelope of an archive. It holds the magic text "ACETATE\n", the version, the length of the
// body, the body, and the CRC-32 of the body.

#include "acetate/engine/editing/archive.hpp"

#include <bit>
#include <boost/crc.hpp>
#include <istream>
#include <ostream>

namespace acetate {
namespace {

static_assert(std::endian::native == std::endian::little,
              "numbers are stored as they are in memory");

constexpr std::string_view magic = "ACETATE\n";
constexpr std::uint32_t format_version = 1;

std::uint32_t checksum(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

}  // namespace

void ArchiveWriter::finish(std::ostream& out) const {
  ArchiveWriter head;
  head.write_bytes(magic);
  head.write(format_version);
  head.write(std::uint64_t{bytes_.size()});
  ArchiveWriter tail;
  tail.write(checksum(bytes_));
  if (!(out << head.bytes_ << bytes_ << tail.bytes_ << std::flush)) {
    throw Error(ErrorCode::output, "the arrangement cannot be written");
  }
}

ArchiveReader::ArchiveReader(std::istream& in) {
  // The stream is read in pieces, so that a false length costs no more memory than it has bytes.
  const auto take = [&](std::uint64_t count) {
    while (count > 0) {
      const auto piece = static_cast<std::size_t>(std::min<std::uint64_t>(count, 1 << 20));
      bytes_.resize(bytes_.size() + piece);
      in.read(&bytes_[bytes_.size() - piece], static_cast<std::streamsize>(piece));
      require(!in.fail(), "it is cut short");
      count -= piece;
    }
  };
  take(magic.size() + sizeof format_version + sizeof(std::uint64_t));
  require(read_bytes(magic.size()) == magic, "it is not an arrangement");
  require(read<std::uint32_t>() == format_version, "it was saved by a later version of Acetate");
  const auto length = read<std::uint64_t>();
  take(length);
  take(sizeof(std::uint32_t));
  const std::size_t start = position_;
  const std::uint32_t found = checksum(read_bytes(length));
  require(read<std::uint32_t>() == found, "it is damaged");
  bytes_.resize(start + length);
  position_ = start;
}

std::string_view ArchiveReader::read_bytes(std::size_t count) {
  require(count <= bytes_.size() - position_, "it holds less or other data than was asked for");
  return std::string_view(bytes_).substr(std::exchange(position_, position_ + count), count);
}

std::size_t ArchiveReader::read_count() {
  const auto count = read<std::uint64_t>();
  require(count <= bytes_.size() - position_, "it counts more than it holds");
  return count;
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it speaks of this archive.
void ArchiveReader::require(bool condition, const char* fault) const {
  if (!condition)
    throw Error(ErrorCode::input, std::string("the saved arrangement cannot be loaded: ") + fault);
}

}  // namespace acetate
