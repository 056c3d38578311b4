#pragma once

// Fills empty tables of a closed SQLite database by writing their B-tree pages directly, in the
// format of https://www.sqlite.org/fileformat2.html. That is about ten times as fast as INSERT, and
// rows can be encoded on other threads.
//
// The method is bottom-up bulk loading. Rows arrive in rowid order and fill one leaf page after
// another, and each level of interior pages is then built from the level below, in linear time.
// Only the number and last rowid of each page stay in memory. The tree is valid because the key of
// each child is the largest rowid under that child, and because the top page is written over the
// table's existing root page, so the schema needs no change.

#include "acetate/io/model/value.hpp"
#include "acetate/io/system/file.hpp"

namespace acetate::io {

/// Rows in SQLite's record format.
class Records {
 public:
  /// Encodes a row. `values` has all the table's columns, with NULL for the rowid column. `tail` is
  /// appended to the blob in `values[1]`, which saves copying a geometry behind its header.
  void add(std::span<const Value> values, std::string_view tail = {});

  [[nodiscard]] std::size_t size() const { return ends_.size(); }

  std::string_view operator[](std::size_t row) const {
    const std::size_t start = row == 0 ? 0 : ends_[row - 1];
    return std::string_view(bytes_).substr(start, ends_[row] - start);
  }

  void reserve(std::size_t bytes) { bytes_.reserve(bytes); }

  void clear() {
    bytes_.clear();
    ends_.clear();
  }

 private:
  std::string bytes_;
  std::vector<std::size_t> ends_;
};

/// Appends and overwrites the pages of a database file, which no connection may have open
/// meanwhile.
class PageFile {
 public:
  /// Whether the database uses UTF-8, reserves no bytes in its pages, and has auto-vacuum off.
  static bool has_supported_layout(const std::filesystem::path& path);

  PageFile(const std::filesystem::path& path, bool is_temporary);

  [[nodiscard]] std::size_t page_size() const { return page_size_; }

  /// The number that a new page will get if `skipped` other pages are appended first.
  [[nodiscard]] std::uint32_t next_number(std::uint32_t skipped = 0) const;

  /// Returns the page's number.
  std::uint32_t append(std::string_view page);
  void overwrite(std::uint32_t number, std::string_view page) const;

  /// Writes the buffered pages, updates the page count in the header, and closes the file.
  void finish();

 private:
  void flush();

  File file_;
  std::size_t page_size_ = 0;
  std::uint32_t pages_ = 0;
  std::uint32_t lock_page_ = 0;
  std::string pending_;
};

/// Loads one table, which must have no index and no page other than its root.
class TableLoader {
 public:
  TableLoader(PageFile& file, std::uint32_t root);

  /// Rowids must be positive and ascending.
  void add(std::int64_t rowid, std::string_view record);
  void finish();

  /// Finishes the table with one more row, whose rowid is lower than all the others.
  void finish_with_first(std::int64_t rowid, std::string_view record);

 private:
  struct Child {
    std::uint32_t page;
    std::int64_t last_rowid;
  };

  /// A page that fills from its end, with the offsets of its cells after its header.
  class Page {
   public:
    Page(std::size_t size, bool is_leaf);
    void clear();
    [[nodiscard]] bool has_room(std::size_t cell_size) const;
    char* add_cell(std::size_t cell_size);
    std::string_view seal(std::uint32_t last_child = 0);

   private:
    std::string bytes_;
    std::size_t header_size_;
    std::size_t cells_ = 0;
    std::size_t content_start_;
  };

  std::uint32_t write_overflow_pages(std::string_view rest);
  void end_leaf();
  void add_interior_pages();

  PageFile& file_;
  std::uint32_t root_;
  Page leaf_;
  std::int64_t last_rowid_ = 0;
  std::vector<Child> children_;
};

/// Writes an unsigned number, most significant byte first, and returns the position after it.
inline char* put_big_endian(char* at, std::uint64_t value, std::size_t bytes) {
  while (bytes-- > 0) *at++ = static_cast<char>(value >> (8 * bytes));
  return at;
}

}  // namespace acetate::io
