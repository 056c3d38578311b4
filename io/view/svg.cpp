#include "acetate/io/text/text.hpp"
#include "acetate/io/view/drawing.hpp"

namespace acetate::io {
namespace {

constexpr double canvas_size = 800;
constexpr double margin = 16;
constexpr double legend_width = 240;
constexpr double line_height = 22;

/// The paths of a feature: its points, its lines and its rings.
std::array<std::string, 3> paths_of(const Drawing& drawing, std::uint32_t feature) {
  std::array<std::string, 3> paths;
  for_each_string(drawing.layer.shapes, feature, [&](std::span<const XY> points, int dimension) {
    std::string& path = paths.at(static_cast<std::size_t>(dimension));
    std::string last;
    for (const XY p : points) {
      const XY at = drawing.on_canvas(p);
      std::string next =
          fmt::format("{:.1f} {:.1f}", margin + canvas_size * at.x, margin + canvas_size * at.y);
      if (next != last) path += (last.empty() ? "M" : "L") + next;
      last = std::move(next);
    }
    if (!points.empty()) path += dimension == 2 ? "z" : dimension == 0 ? "h0" : "";
  });
  return paths;
}

}  // namespace

std::string svg_picture(const Drawing& drawing) {
  const Legend legend(drawing.layer, drawing.coloured);
  const XY corner = drawing.on_canvas({drawing.extent.east, drawing.extent.south});
  const double left = 3 * margin + canvas_size * corner.x;
  const double height =
      2 * margin + std::max(canvas_size * corner.y,
                            line_height * static_cast<double>(legend.entries.size() + 1));
  std::string out =
      fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {:.0f} {:.0f}" )"
                  R"(font-family="sans-serif" font-size="14"><title>{}</title>)"
                  R"(<rect width="100%" height="100%" fill="#fff"/>)"
                  R"(<g fill-rule="evenodd" stroke="#333" stroke-width=".3" )"
                  R"(stroke-linejoin="round" stroke-linecap="round">)"
                  "\n",
                  left + legend_width, height, escaped_markup(drawing.layer.name));
  for (std::uint32_t f = 0; f < drawing.layer.fids.size(); ++f) {
    const std::string_view colour =
        legend.entries[static_cast<std::size_t>(legend.entry_of[f])].colour;
    const auto [points, lines, rings] = paths_of(drawing, f);
    if (!rings.empty()) out += fmt::format("<path fill=\"{}\" d=\"{}\"/>\n", colour, rings);
    for (const auto& [path, width] : {std::pair(lines, 1.5), std::pair(points, 5.0)}) {
      if (path.empty()) continue;
      out += fmt::format("<path fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" d=\"{}\"/>\n",
                         colour, width, path);
    }
  }
  double y = margin + 14;
  out += fmt::format("</g><text x=\"{:.0f}\" y=\"{}\" font-weight=\"bold\">{}</text>\n", left, y,
                     escaped_markup(drawing.layer.columns[drawing.coloured].name));
  for (const auto& [label, colour] : legend.entries) {
    y += line_height;
    out += fmt::format(R"(<rect x="{:.0f}" y="{}" width="14" height="14" fill="{}"/>)"
                       "<text x=\"{:.0f}\" y=\"{}\">{}</text>\n",
                       left, y - 12, colour, left + 22, y, escaped_markup(label));
  }
  return out + "</svg>\n";
}

}  // namespace acetate::io
