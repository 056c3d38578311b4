#pragma once

// Prepares a layer for display. The HTML page and the SVG picture share the legend and the scaling.

#include "acetate/io/explain.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/model/wkb.hpp"

namespace acetate::io {

/// The colours of a column: a colour for each common value or, if there are many numbers, for each
/// quantile.
struct Legend {
  struct Entry {
    std::string label;
    std::string_view colour;
  };

  Legend(const Layer& layer, std::size_t column);

  std::vector<Entry> entries;
  std::string entry_of;  ///< The index of each feature's entry, as one byte.
};

struct Drawing {
  /// `colour` names a column, or is empty.
  Drawing(Layer features, const std::string& colour);

  /// Maps a point to a canvas whose longer side is 1, with y downward.
  [[nodiscard]] XY on_canvas(XY p) const {
    return {(p.x - extent.west) * scale.x, (extent.north - p.y) * scale.y};
  }

  Layer layer;
  std::size_t coloured = 0;
  Box extent;
  XY scale{};
};

std::string html_page(const Drawing& drawing, const Explanation& history);
std::string svg_picture(const Drawing& drawing);

/// Escapes text for the content, or a quoted attribute, of an HTML or XML element.
std::string escaped_markup(std::string_view text);

}  // namespace acetate::io
