#pragma once

// A layer made ready to show, for the page and the picture alike.

#include "acetate/io/explain.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/model/wkb.hpp"

namespace acetate::io {

/// The colours of a column: one for each common value, or for each quantile of many numbers.
struct Legend {
  struct Entry {
    std::string label;
    std::string_view colour;
  };

  Legend(const Layer& layer, std::size_t column);

  std::vector<Entry> entries;
  std::string entry_of;  ///< A byte for each feature.
};

struct Drawing {
  /// `colour` names a column, or is empty.
  Drawing(Layer features, const std::string& colour);

  /// Where a point is on a sheet whose longer side is 1, with y downward.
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

/// Fit for the text or a quoted attribute of HTML or XML.
std::string escaped_markup(std::string_view text);

}  // namespace acetate::io
