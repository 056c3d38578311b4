// A dBASE file has fixed-width records, and its header gives the widths and the number of rows. So
// the table is streamed twice: once without geometry, to measure the values, and once to write
// them. No value is ever truncated. A value that is too long for the format is an error.

#include "acetate/io/formats/shapefile/dbase.hpp"

#include <charconv>
#include <set>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

constexpr std::size_t max_columns = 255;
constexpr std::size_t max_name = 10;
constexpr std::size_t max_text = 254;

/// Readers tell 32-bit integers, 64-bit integers and reals apart by these widths. `real_width`
/// holds the shortest exact text of any double.
constexpr std::size_t int32_width = 9;
constexpr std::size_t int64_width = 18;
constexpr std::size_t real_width = 24;

/// Returns a value as the text of a dBASE field. The text is in `buffer`, unless the value is text
/// already.
std::string_view text_of(const Value& value, char type, std::string& buffer) {
  if (const auto* text = std::get_if<std::string_view>(&value); text != nullptr && type == 'C')
    return *text;
  buffer.resize(32);
  const auto digits = [&](auto number) {
    return std::string_view(
        buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), number).ptr);
  };
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return digits(*integer);
  if (const auto* real = std::get_if<double>(&value)) return digits(*real);
  buffer = to_text(value);
  if (type == 'D') std::erase(buffer, '-');
  return buffer;
}

}  // namespace

DbaseLayout::DbaseLayout(const Table& table, const Context& context, const Notify& notify) {
  if (table.columns.size() > max_columns) {
    fail(ErrorCode::output,
         "a shapefile holds at most {} columns, and this result has {}; choose some with "
         "--columns, or write a GeoPackage",
         max_columns, table.columns.size());
  }
  for (const Column& column : table.columns) {
    Field& field = fields_.emplace_back(Field{column.name});
    if (is_number(column.type)) field.type = 'N';
    if (is_integer(column.type))
      field.width = column.type == ColumnType::int64 ? int32_width + 1 : 1;
    if (is_number(column.type) && !is_integer(column.type))
      field = {column.name, 'N', real_width, 15};
    if (column.type == ColumnType::date) field = {column.name, 'D', 8};
    if (field.type != 'C') continue;
    field.width = std::clamp<std::size_t>(static_cast<std::size_t>(column.width), 1, max_text);
    if (column.type != ColumnType::text)
      notify(
          fmt::format("column '{}' is written as text: a shapefile has no such type", column.name));
  }
  measure(table, context);
  for (std::size_t c = 0; c < fields_.size(); ++c) {
    if (fields_[c].width > max_text) {
      fail(ErrorCode::output,
           "column '{}' has a value of {} bytes, and a shapefile holds at most {}; "
           "leave it out with --columns, or write a GeoPackage",
           fields_[c].name, fields_[c].width, max_text);
    }
    if (is_integer(table.columns[c].type) && fields_[c].width > int64_width) {
      notify(fmt::format(
          "column '{}' has integers of over {} characters: they are written in full, but most "
          "programs read them as reals",
          fields_[c].name, int64_width));
    }
  }
  shorten_names(table, notify);
}

void DbaseLayout::measure(const Table& table, const Context& context) {
  Table values_only = table;
  values_only.geometry.reset();
  const std::vector<Field> declared = fields_;
  stream(values_only, context, [&](const Batch& batch) {
    std::vector<std::size_t> widths(declared.size());
    std::string buffer;
    for (std::size_t c = 0; c < widths.size(); ++c) {
      for (std::size_t row = 0; row < batch.size() && declared[c].decimals == 0; ++row) {
        widths[c] = std::max(
            widths[c], text_of(batch.attributes.row(row)[c], declared[c].type, buffer).size());
      }
    }
    return [this, widths, rows = batch.size()] {
      rows_ += rows;
      for (std::size_t c = 0; c < widths.size(); ++c)
        fields_[c].width = std::max(fields_[c].width, widths[c]);
    };
  });
}

void DbaseLayout::shorten_names(const Table& table, const Notify& notify) {
  std::set<std::string> taken;
  for (const Column& column : table.columns) taken.insert(lower_case(column.name));
  std::vector<std::string> changes;
  for (Field& field : fields_) {
    if (field.name.size() <= max_name) continue;
    std::string shorter(utf8_prefix(field.name, max_name));
    for (int n = 1; !taken.insert(lower_case(shorter)).second; ++n) {
      const std::string suffix = fmt::format("_{}", n);
      shorter = std::string(utf8_prefix(field.name, max_name - suffix.size())) + suffix;
    }
    changes.push_back(fmt::format("'{}' as '{}'", field.name, shorter));
    field.name = shorter;
  }
  if (!changes.empty())
    notify(fmt::format("a shapefile's column names have {} bytes at most: wrote {}", max_name,
                       listed(changes)));
}

std::size_t DbaseLayout::record_size() const {
  std::size_t size = 1;
  for (const Field& field : fields_) size += field.width;
  return size;
}

std::string DbaseLayout::header() const {
  // The version is dBASE III. The date is fixed, so that every run gives the same bytes.
  std::string out = {3, 100, 1, 1};
  append_bytes(out, static_cast<std::uint32_t>(rows_));
  append_bytes(out, static_cast<std::uint16_t>(32 * (fields_.size() + 1) + 1));
  append_bytes(out, static_cast<std::uint16_t>(record_size()));
  out.resize(32);
  for (const Field& field : fields_) {
    std::string entry = field.name;
    entry.resize(32);
    entry[11] = field.type;
    entry[16] = static_cast<char>(field.width);
    entry[17] = static_cast<char>(field.decimals);
    out += entry;
  }
  return out + '\r';
}

void DbaseLayout::append_record(std::string& out, std::span<const Value> values) const {
  std::size_t at = out.size() + 1;
  out.append(record_size(), ' ');
  thread_local std::string buffer;
  for (std::size_t c = 0; c < fields_.size(); at += fields_[c++].width) {
    const Field& field = fields_[c];
    const std::string_view text = field.type == 'D' && is_null(values[c])
                                      ? "00000000"
                                      : text_of(values[c], field.type, buffer);
    text.copy(&out[field.type == 'C' ? at : at + field.width - text.size()], text.size());
  }
}

}  // namespace acetate::io
