#include "acetate/io/attributes/sides.hpp"

#include "acetate/detail/overlay/borders.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

using detail::Incidence;

/// The lowest fid of the input's polygons that lie on one side of a line, or NULL.
Value fid_beside(const ResultLayer& lines, Index row, Index input, Incidence side) {
  std::optional<std::int64_t> lowest;
  for (const Index& feature : lines.sources(row, input)) {
    const Incidence incidence =
        lines.rows.incidences[static_cast<std::size_t>(&feature - lines.rows.sources.items.data())];
    if (incidence == side || incidence == Incidence::around)
      lowest = std::min(lowest.value_or(INT64_MAX), lines.fid(input, feature));
  }
  return lowest ? Value(*lowest) : Value();
}

}  // namespace

void add_side_columns(ResultLayer& lines) {
  if (lines.rows.dimension != 1 || lines.rows.incidences.empty()) return;
  std::vector<Index> inputs;
  std::vector<Column> sides;
  std::vector<std::string> names;
  const Index inputs_with_sides =
      uses_masks(lines.overlay.options.operation) ? 1 : lines.overlay.map.features.layer_count();
  for (Index input = 0; input < inputs_with_sides; ++input) {
    if (lines.overlay.dimension_of(input) != 2) continue;
    inputs.push_back(input);
    for (const char* side : {"left", "right"})
      sides.push_back(
          {names.emplace_back(fmt::format("{}_{}", side, input + 1)), ColumnType::int64});
  }
  rename_clashes(lines.columns, 1, names);
  lines.columns.insert(lines.columns.end(), sides.begin(), sides.end());
  lines.append_values = [&lines, inputs, append = std::move(lines.append_values)](
                            Index row, AttributeRows& attributes) {
    append(row, attributes);
    for (const Index input : inputs) {
      for (const Incidence side : {Incidence::left, Incidence::right})
        attributes.values.push_back(fid_beside(lines, row, input, side));
    }
  };
}

ResultLayer borders_of(const ResultLayer& polygons, const Context& context) {
  detail::Borders found = find_borders(polygons.overlay.map, polygons.rows, context);
  ResultLayer borders{polygons.overlay, std::move(found.rows)};
  borders.columns = {{"left_face", ColumnType::int64}, {"right_face", ColumnType::int64}};
  const Index inputs = polygons.overlay.map.features.layer_count();
  for (Index input = 0; input < inputs; ++input)
    borders.columns.push_back({fmt::format("fids_{}", input + 1)});
  AttributeRows attributes{borders.columns.size()};
  for (Index row = 0; row < borders.rows.size(); ++row) {
    for (const Index face : found.sides[row])
      attributes.values.push_back(face == no_index ? Value() : Value(std::int64_t{face} + 1));
    for (Index input = 0; input < inputs; ++input)
      attributes.values.emplace_back(borders.fid_list(row, input, attributes.text));
  }
  borders.set_values(std::move(attributes));
  return borders;
}

}  // namespace acetate::io
