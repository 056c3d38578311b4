#include "acetate/io/formats/csv/writer.hpp"

#include <atomic>

#include "acetate/io/model/names.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/text_file.hpp"

namespace acetate::io {
namespace {

void append_csv_text(std::string& out, std::string_view text) {
  const bool plain = !text.empty() && text.find_first_of(",\"\r\n") == std::string_view::npos;
  out += plain ? text : double_quoted(text);
}

}  // namespace

void write_csv(const std::filesystem::path& path, const Table& table, const Context& context,
               const Notify& notify) {
  std::string head = table.geometry ? "WKT," : "";
  std::vector<Column> columns = table.columns;
  if (table.geometry) rename_clashes(columns, 1, std::array{std::string("WKT")});
  for (const Column& column : columns) {
    append_csv_text(head, escape_formula(column.name));
    head += ',';
  }
  head.back() = '\n';
  std::vector<std::atomic<bool>> has_formula(columns.size());
  const auto append_row = [&](std::string& out, const Batch& batch, std::size_t row) {
    if (table.geometry) {
      if (const std::string_view wkb = batch.geometry(row); !wkb.empty()) {
        append_wkt(out += '"', wkb);
        out += '"';
      }
      out += ',';
    }
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const Value& value = batch.attributes.row(row)[c];
      const auto* text = std::get_if<std::string_view>(&value);
      if (text != nullptr && columns[c].is_copied && looks_like_formula(*text))
        has_formula[c] = true;
      if (!is_null(value))
        append_csv_text(
            out, text != nullptr && !columns[c].is_copied ? escape_formula(*text) : to_text(value));
      out += ',';
    }
    out.back() = '\n';
  };
  write_text(path, table, context, {head, "", ""}, append_row);
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (!has_formula[c]) continue;
    notify(
        fmt::format("column '{}' is copied as it is, with text that a spreadsheet would run as a "
                    "formula; import the file as text",
                    columns[c].name));
  }
}

}  // namespace acetate::io
