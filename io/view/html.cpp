// Makes the page by inserting page.js and the data into page.html. The data is JSON in which every
// "<" is escaped, and the script adds it to the document only as text, so attributes cannot inject
// markup.

#include <cpl_string.h>

#include <cmath>
#include <map>

#include "acetate/io/model/json_text.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/view/drawing.hpp"
#include "page_parts.hpp"

namespace acetate::io {
namespace {

std::string json_string(std::string_view text) {
  std::string out;
  append_json_string(out, text);
  return out;
}

std::string base64(std::string_view bytes) {
  if (bytes.size() > (std::size_t{1} << 28))
    fail(ErrorCode::limit, "the layer is too large for one page; clip it, or open it in QGIS");
  const std::unique_ptr<char, void (*)(void*)> text(
      CPLBase64Encode(static_cast<int>(bytes.size()), reinterpret_cast<const GByte*>(bytes.data())),
      VSIFree);
  return json_string(text.get());
}

template <class Item>
std::string json_list(std::size_t count, Item item) {
  std::string out = "[";
  for (std::size_t i = 0; i < count; ++i) out += (i > 0 ? "," : "") + item(i);
  return out + "]";
}

/// Encodes the geometry as 32-bit words in Base64. Each feature has its number of parts, and each
/// part has its dimension, its number of points, and their coordinates on the canvas.
std::string geometry_of(const Drawing& drawing) {
  std::vector<std::uint32_t> words;
  for (std::uint32_t f = 0; f < drawing.layer.fids.size(); ++f) {
    const std::size_t head = words.size();
    words.push_back(0);
    for_each_string(drawing.layer.shapes, f, [&](std::span<const XY> points, int dimension) {
      ++words[head];
      words.insert(words.end(), {static_cast<std::uint32_t>(dimension),
                                 static_cast<std::uint32_t>(points.size())});
      for (const XY p : points) {
        for (const double part : {drawing.on_canvas(p).x, drawing.on_canvas(p).y})
          words.push_back(part > 0 ? static_cast<std::uint32_t>(std::min(part, 1.0) * UINT32_MAX)
                                   : 0);
      }
    });
  }
  return base64(
      {reinterpret_cast<const char*>(words.data()), words.size() * sizeof(std::uint32_t)});
}

/// Returns a column as JSON. Numbers are written as text, because JavaScript would round large
/// integers.
std::string column_of(const Layer& layer, std::size_t column) {
  const Legend legend(layer, column);
  const auto entry = [&](std::size_t e) {
    return fmt::format("[{},\"{}\"]", json_string(legend.entries[e].label),
                       legend.entries[e].colour);
  };
  const auto value = [&](std::size_t f) {
    const Value& cell = layer.attributes.row(f)[column];
    return is_null(cell) ? "null" : json_string(to_text(cell));
  };
  return fmt::format(R"({{"name":{},"legend":{},"entries":{},"values":{}}})",
                     json_string(layer.columns[column].name),
                     json_list(legend.entries.size(), entry), base64(legend.entry_of),
                     json_list(layer.fids.size(), value));
}

/// Returns the JSON members "ids", "sources" and "inputs". Each source is a list of its input, its
/// fid, its share and whether it was absorbed.
std::string history_of(const Layer& layer, const Explanation& history) {
  const auto key =
      std::ranges::find(layer.columns, "face_id", &Column::name) - layer.columns.begin();
  const auto id = [&](std::size_t f) {
    return json_string(key == std::ssize(layer.columns)
                           ? std::to_string(layer.fids[f])
                           : to_text(layer.attributes.row(f)[static_cast<std::size_t>(key)]));
  };
  std::map<std::int64_t, std::string> names;
  std::vector<std::string> sources;
  for (const auto& [face, origins] : history.faces) {
    const auto source = [&, &origins = origins](std::size_t i) {
      const Origin& o = origins[i];
      names.try_emplace(o.input, o.layer);
      return fmt::format(R"([{},"{}",{:.4g},{:d}])", o.input, o.fid,
                         std::isfinite(o.share) ? o.share : 0, o.absorbed);
    };
    sources.push_back(fmt::format("\"{}\":{}", face, json_list(origins.size(), source)));
  }
  std::vector<std::string> inputs;
  for (const auto& [number, name] : names)
    inputs.push_back(fmt::format("\"{}\":{}", number, json_string(name)));
  return fmt::format(R"("ids":{},"sources":{{{}}},"inputs":{{{}}})",
                     json_list(layer.fids.size(), id), listed(sources), listed(inputs));
}

}  // namespace

std::string html_page(const Drawing& drawing, const Explanation& history) {
  const Layer& layer = drawing.layer;
  const std::string json = fmt::format(
      R"({{"name":{},"coloured":{},"columns":{},{},"geometry":{}}})", json_string(layer.name),
      drawing.coloured,
      json_list(layer.columns.size(), [&](std::size_t c) { return column_of(layer, c); }),
      history_of(layer, history), geometry_of(drawing));
  constexpr std::string_view slot = "<!-- scripts -->";
  std::string page(page_html.substr(0, page_html.find(slot)));
  page += R"(<script id="data" type="application/json">)";
  for (const char c : json) c == '<' ? page += "\\u003c" : page += c;
  page.append("</script>\n<script>\n").append(page_js).append("</script>");
  return page.append(page_html.substr(page_html.find(slot) + slot.size()));
}

}  // namespace acetate::io
