#include "acetate/io/sqlite/btree.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace acetate::io {
namespace {

constexpr std::size_t flush_size = std::size_t{1} << 20;

// Offsets in the file's header.
constexpr std::size_t page_size_at = 16;
constexpr std::size_t reserved_bytes_at = 20;
constexpr std::size_t page_count_at = 28;
constexpr std::size_t auto_vacuum_at = 52;
constexpr std::size_t encoding_at = 56;

std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<unsigned char>(byte);
  return value;
}

/// Sizes and rowids stay far below the 2^56 at which varints change form.
std::size_t varint_size(std::uint64_t value) {
  return (static_cast<std::size_t>(std::bit_width(value | 1)) + 6) / 7;
}

char* put_varint(char* at, std::uint64_t value) {
  for (std::size_t left = varint_size(value); left-- > 0;) {
    *at++ = static_cast<char>((value >> (7 * left) & 0x7F) | (left > 0 ? 0x80 : 0));
  }
  return at;
}

/// A value's serial type, and its bytes: either `text`, or the low `size` bytes of `bits`.
struct Field {
  std::uint64_t type = 0;
  std::size_t size = 0;
  std::uint64_t bits = 0;
  std::string_view text{};
};

Field integer_field(std::int64_t number) {
  const auto bits = static_cast<std::uint64_t>(number);
  if (bits <= 1) return {8 + bits};
  const auto bytes = static_cast<std::size_t>(std::bit_width(number < 0 ? ~bits : bits)) / 8 + 1;
  return bytes <= 4   ? Field{bytes, bytes, bits}
         : bytes <= 6 ? Field{5, 6, bits}
                      : Field{6, 8, bits};
}

Field field_of(const Value& value, std::size_t tail) {
  return std::visit(
      Overloaded{
          [](Null) { return Field(); }, [](std::int64_t number) { return integer_field(number); },
          [](double number) {
            return std::isnan(number) ? Field() : Field{7, 8, std::bit_cast<std::uint64_t>(number)};
          },
          [](std::string_view text) { return Field{13 + 2 * text.size(), text.size(), 0, text}; },
          [&](Blob blob) {
            const std::size_t size = blob.bytes.size() + tail;
            return Field{12 + 2 * size, size, 0, blob.bytes};
          }},
      value);
}

}  // namespace

void Records::add(std::span<const Value> values, std::string_view tail) {
  thread_local std::vector<Field> scratch;
  std::vector<Field>& fields = scratch;
  fields.clear();
  std::size_t types_size = 0;
  std::size_t body_size = 0;
  for (const Value& value : values) {
    const Field& field = fields.emplace_back(field_of(value, fields.size() == 1 ? tail.size() : 0));
    types_size += varint_size(field.type);
    body_size += field.size;
  }
  // The size of a record's header includes the varint that states that size.
  const std::size_t header_size = types_size + varint_size(types_size + varint_size(types_size));
  bytes_.resize(bytes_.size() + header_size + body_size);
  ends_.push_back(bytes_.size());
  char* at = put_varint(&bytes_[bytes_.size() - body_size - header_size], header_size);
  for (const Field& field : fields) at = put_varint(at, field.type);
  for (const Field& field : fields) {
    at = field.type < 12 ? put_big_endian(at, field.bits, field.size)
                         : at + field.text.copy(at, field.text.size());
    if (&field - fields.data() == 1) at += tail.copy(at, tail.size());
  }
}

bool PageFile::has_supported_layout(const std::filesystem::path& path) {
  const std::string header = File(path, File::Mode::read).read_at(0, 100);
  return header.size() == 100 && header[reserved_bytes_at] == 0 &&
         big_endian(header.substr(auto_vacuum_at, 4)) == 0 &&
         big_endian(header.substr(encoding_at, 4)) == 1;
}

PageFile::PageFile(const std::filesystem::path& path, bool is_temporary)
    : file_(path, File::Mode::update) {
  if (is_temporary) file_.mark_temporary();
  const std::uint32_t size = big_endian(file_.read_at(page_size_at, 2));
  page_size_ = size == 1 ? 65536 : size;
  pages_ = static_cast<std::uint32_t>(file_size(path) / page_size_);
  lock_page_ = static_cast<std::uint32_t>((std::size_t{1} << 30) / page_size_ + 1);
}

/// SQLite keeps nothing in the page that holds its lock bytes, at one gigabyte.
std::uint32_t PageFile::next_number(std::uint32_t skipped) const {
  const std::uint32_t number = pages_ + 1 + skipped;
  return pages_ < lock_page_ && lock_page_ <= number ? number + 1 : number;
}

std::uint32_t PageFile::append(std::string_view page) {
  if (pages_ + 1 == lock_page_) pending_.append(page_size_, 0);
  pages_ = next_number();
  pending_ += page;
  pending_.append(page_size_ - page.size(), 0);
  if (pending_.size() >= flush_size) flush();
  return pages_;
}

void PageFile::overwrite(std::uint32_t number, std::string_view page) const {
  file_.write_at((number - 1) * page_size_, page);
}

void PageFile::flush() {
  file_.write_at(pages_ * page_size_ - pending_.size(), pending_);
  pending_.clear();
}

void PageFile::finish() {
  flush();
  std::string count(4, 0);
  put_big_endian(count.data(), pages_, 4);
  file_.write_at(page_count_at, count);
  file_.close();
}

TableLoader::Page::Page(std::size_t size, bool is_leaf)
    : bytes_(size, 0), header_size_(is_leaf ? 8 : 12), content_start_(size) {
  bytes_[0] = is_leaf ? 0x0D : 0x05;
}

void TableLoader::Page::clear() {
  std::fill(bytes_.begin() + 1, bytes_.end(), 0);
  cells_ = 0;
  content_start_ = bytes_.size();
}

bool TableLoader::Page::has_room(std::size_t cell_size) const {
  return header_size_ + 2 * (cells_ + 1) + cell_size <= content_start_;
}

char* TableLoader::Page::add_cell(std::size_t cell_size) {
  content_start_ -= cell_size;
  put_big_endian(&bytes_[header_size_ + 2 * cells_++], content_start_, 2);
  return &bytes_[content_start_];
}

std::string_view TableLoader::Page::seal(std::uint32_t last_child) {
  put_big_endian(put_big_endian(&bytes_[3], cells_, 2), content_start_, 2);
  if (last_child != 0) put_big_endian(&bytes_[8], last_child, 4);
  return bytes_;
}

TableLoader::TableLoader(PageFile& file, std::uint32_t root)
    : file_(file), root_(root), leaf_(file.page_size(), true) {}

void TableLoader::add(std::int64_t rowid, std::string_view record) {
  const std::size_t usable = file_.page_size();
  const std::size_t most = usable - 35;
  const std::size_t least = (usable - 12) * 32 / 255 - 23;
  std::size_t local = record.size();
  if (local > most) local = least + (local - least) % (usable - 4);
  if (local > most) local = least;
  const bool overflows = local < record.size();

  const auto key = static_cast<std::uint64_t>(rowid);
  const std::size_t size =
      varint_size(record.size()) + varint_size(key) + local + (overflows ? 4 : 0);
  if (!leaf_.has_room(size)) end_leaf();
  char* at = put_varint(put_varint(leaf_.add_cell(size), record.size()), key);
  record.copy(at, local);
  if (overflows) put_big_endian(at + local, write_overflow_pages(record.substr(local)), 4);
  last_rowid_ = rowid;
}

/// Writes the rest of a record as a chain of overflow pages, and returns the first page's number.
std::uint32_t TableLoader::write_overflow_pages(std::string_view rest) {
  const std::uint32_t first = file_.next_number();
  std::string page(file_.page_size(), 0);
  while (!rest.empty()) {
    const std::size_t size = rest.copy(&page[4], page.size() - 4);
    rest.remove_prefix(size);
    put_big_endian(page.data(), rest.empty() ? 0 : file_.next_number(1), 4);
    file_.append(std::string_view(page).substr(0, 4 + size));
  }
  return first;
}

void TableLoader::end_leaf() {
  children_.push_back({file_.append(leaf_.seal()), last_rowid_});
  leaf_.clear();
}

void TableLoader::finish() {
  if (children_.empty()) return file_.overwrite(root_, leaf_.seal());
  end_leaf();
  add_interior_pages();
}

void TableLoader::finish_with_first(std::int64_t rowid, std::string_view record) {
  const bool is_alone = last_rowid_ == 0;
  if (!is_alone) end_leaf();
  add(rowid, record);
  if (is_alone) return finish();
  end_leaf();
  std::ranges::rotate(children_, children_.end() - 1);
  last_rowid_ = children_.back().last_rowid;
  add_interior_pages();
}

void TableLoader::add_interior_pages() {
  // Each level spreads its children evenly, so that no page is left with a single child.
  const std::size_t fan_out =
      (file_.page_size() - 12) / (2 + 4 + varint_size(static_cast<std::uint64_t>(last_rowid_)));
  for (;;) {
    const std::vector<Child> level = std::exchange(children_, {});
    const std::size_t pages = (level.size() + fan_out - 1) / fan_out;
    for (std::size_t p = 0; p < pages; ++p) {
      Page page(file_.page_size(), false);
      const std::size_t last = level.size() * (p + 1) / pages - 1;
      for (std::size_t c = level.size() * p / pages; c < last; ++c) {
        const auto key = static_cast<std::uint64_t>(level[c].last_rowid);
        put_varint(put_big_endian(page.add_cell(4 + varint_size(key)), level[c].page, 4), key);
      }
      if (pages == 1) return file_.overwrite(root_, page.seal(level[last].page));
      children_.push_back({file_.append(page.seal(level[last].page)), level[last].last_rowid});
    }
  }
}

}  // namespace acetate::io
