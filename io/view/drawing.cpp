#include "acetate/io/view/drawing.hpp"

#include <cmath>
#include <map>
#include <regex>

#include "acetate/io/attributes/merge_rule.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

constexpr std::array<std::string_view, 18> class_colours = {
    "#5b8fc7", "#f0a04b", "#6db57a", "#de6f6a", "#a48bc9", "#e3cf5b",
    "#62bfc0", "#d98cba", "#a9805f", "#a9c96a", "#3f6491", "#c2692f",
    "#3f7f57", "#a04559", "#b7cdea", "#f6cba3", "#6f5d9e", "#8f9142"};
constexpr std::array<std::string_view, 7> ramp = {"#fbf3c4", "#d5e6a5", "#9ed3a6", "#62b7b2",
                                                  "#3d90b5", "#33649f", "#2c3a78"};
constexpr std::string_view other_colour = "#b9b9b9";
constexpr std::string_view null_colour = "#e8e8e8";

using Histogram = std::map<Value, std::size_t, ValueLess>;

Value shown_value(const Layer& layer, std::size_t feature, std::size_t column) {
  const Value& value = layer.attributes.row(feature)[column];
  const auto* real = std::get_if<double>(&value);
  return real != nullptr && std::isnan(*real) ? Value() : value;
}

/// How often each value but NULL occurs.
Histogram histogram_of(const Layer& layer, std::size_t column) {
  Histogram histogram;
  for (std::size_t f = 0; f < layer.fids.size(); ++f) ++histogram[shown_value(layer, f, column)];
  histogram.erase(Value());
  return histogram;
}

std::string label_of(const Value& value) {
  const auto* real = std::get_if<double>(&value);
  return real != nullptr ? fmt::format("{:.6g}", *real)
                         : std::string(utf8_prefix(to_text(value), 60));
}

/// Adds a legend entry for each quantile, and replaces each count in the histogram by the index of
/// that value's entry.
void add_quantiles(Histogram& histogram, std::vector<Legend::Entry>& entries) {
  std::size_t total = 0;
  for (const auto& [value, count] : histogram) total += count;
  std::size_t passed = 0;
  std::string lowest;
  for (auto& [value, count] : histogram) {
    const std::string_view colour =
        ramp.at(std::exchange(passed, passed + count) * ramp.size() / total);
    if (entries.empty() || entries.back().colour != colour) {
      entries.push_back({lowest = label_of(value), colour});
    } else {
      entries.back().label = lowest + " to " + label_of(value);
    }
    count = entries.size() - 1;
  }
}

/// Adds a legend entry for each of the commonest values and an entry for all the rest, and replaces
/// each count in the histogram by the index of that value's entry.
void add_classes(Histogram& histogram, std::vector<Legend::Entry>& entries) {
  std::vector<std::size_t*> commonest;
  for (auto& [value, count] : histogram) commonest.push_back(&count);
  std::ranges::stable_sort(commonest, std::greater(),
                           [](const std::size_t* count) { return *count; });
  for (std::size_t i = class_colours.size(); i < commonest.size(); ++i) *commonest[i] = 0;
  for (auto& [value, count] : histogram) {
    if (count > 0) entries.push_back({label_of(value), class_colours.at(entries.size())});
    count = count > 0 ? entries.size() - 1 : class_colours.size();
  }
  if (histogram.size() > class_colours.size()) entries.push_back({"other", other_colour});
}

/// Returns the first column that has more than one value, preferring the inputs' columns to the
/// columns that Acetate adds.
std::size_t default_colour_column(const Layer& layer) {
  const std::regex ours("face_id|(fid|count|left|right)_[0-9]+");
  for (const bool any : {false, true}) {
    for (std::size_t c = 0; c < layer.columns.size(); ++c) {
      if ((any || !std::regex_match(layer.columns[c].name, ours)) &&
          histogram_of(layer, c).size() > 1)
        return c;
    }
  }
  return 0;
}

}  // namespace

Legend::Legend(const Layer& layer, std::size_t column) {
  Histogram histogram = histogram_of(layer, column);
  const bool is_graded = is_number(layer.columns[column].type) && histogram.size() > ramp.size();
  (is_graded ? add_quantiles : add_classes)(histogram, entries);
  for (std::size_t f = 0; f < layer.fids.size(); ++f) {
    const auto [entry, is_new] =
        histogram.try_emplace(shown_value(layer, f, column), entries.size());
    if (is_new) entries.push_back({"none", null_colour});
    entry_of += static_cast<char>(entry->second);
  }
}

Drawing::Drawing(Layer features, const std::string& colour) : layer(std::move(features)) {
  if (layer.columns.empty()) {
    layer.columns = {{"fid", ColumnType::int64}};
    layer.attributes = {1, {layer.fids.begin(), layer.fids.end()}};
  }
  coloured = colour.empty() ? default_colour_column(layer)
                            : require_column(layer.columns, colour, "--colour", layer.label());
  for (std::uint32_t f = 0; f < layer.fids.size(); ++f) {
    for_each_string(layer.shapes, f, [&](std::span<const XY> points, int) {
      for (const XY p : points) extent.add(p);
    });
  }
  if (extent.is_empty()) extent.add(XY{0, 0});
  // Longitudes are narrowed so that shapes are true in the middle of the map.
  const auto& ellipsoid = layer.crs.ellipsoid;
  const double narrowing =
      ellipsoid
          ? std::max(0.2, std::cos((extent.south + extent.north) / 2 * ellipsoid->radians_per_unit))
          : 1;
  const double side =
      std::max((extent.east - extent.west) * narrowing, extent.north - extent.south);
  scale = std::isnormal(side) ? XY{narrowing / side, 1 / side} : XY{0, 0};
}

std::string escaped_markup(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (std::string_view("<>&\"'").find(c) != std::string_view::npos) {
      out += fmt::format("&#{};", static_cast<int>(c));
    } else {
      out += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return out;
}

}  // namespace acetate::io
