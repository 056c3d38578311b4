#pragma once

#include <array>

#include "acetate/io/model/table.hpp"
#include "acetate/io/system/file.hpp"

namespace acetate::io {

/// Writes a table as a text file: `head`, then the text that `append_row` makes of each row,
/// separated by `between`, then `tail`.
template <class AppendRow>
void write_text(const std::filesystem::path& path, const Table& table, const Context& context,
                std::array<std::string_view, 3> head_between_tail, AppendRow append_row) {
  const auto [head, between, tail] = head_between_tail;
  File file = File::create(path);
  file.write(head);
  bool started = false;
  stream(table, context, [&, between = between](const Batch& batch) {
    std::string text;
    for (std::size_t row = 0; row < batch.size(); ++row) {
      text += between;
      append_row(text, batch, row);
    }
    return [&, between, text = std::move(text)] {
      if (text.empty()) return;
      file.write(std::string_view(text).substr(std::exchange(started, true) ? 0 : between.size()));
    };
  });
  file.write(tail);
  file.close();
}

}  // namespace acetate::io
