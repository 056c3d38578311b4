#include "acetate/io/model/table.hpp"

#include "acetate/detail/support/parallel.hpp"

namespace acetate::io {

void Batch::add_geometry(const detail::Outline& outline, GeometryType type) {
  if (outline.part_count() > 0) append_wkb(wkb, outline, type);
  wkb_starts.push_back(wkb.size());
  Box box;
  for (const XY p : outline.rings.items) box.add(p);
  boxes.push_back(box);
}

void Batch::add_polygons(std::string_view polygon_wkb) {
  wkb_starts.push_back((wkb += polygon_wkb).size());
  Box& box = boxes.emplace_back();
  WkbCursor cursor(polygon_wkb);
  const bool is_multiple = cursor.type() == GeometryType::multipolygon;
  for (std::uint32_t polygons = is_multiple ? cursor.count() : 1; polygons > 0; --polygons) {
    if (is_multiple) cursor.type();
    for (std::uint32_t rings = cursor.count(); rings > 0; --rings) {
      for (std::uint32_t points = cursor.count(); points > 0; --points)
        box.add(cursor.vertex().first);
    }
  }
}

void stream(const Table& table, const Context& context, const Encoder& encode) {
  *table.rows_made = 0;
  const auto stream_chunk = [&](const Table& rows, double before, double chunks) {
    detail::parallel_in_order(rows.batch_count, [&](std::size_t number) {
      const auto batch = std::make_shared<Batch>();
      batch->attributes.width = table.columns.size();
      batch->wants_geometry = table.geometry.has_value();
      rows.fill(number, *batch);
      return [&, number, batch, write = encode(*batch)] {
        const double done = static_cast<double>(number) / static_cast<double>(rows.batch_count);
        context.report(table.geometry ? "write" : "write tables", (before + done) / chunks);
        write();
        *table.rows_made += batch->size();
      };
    });
  };
  if (!table.chunk) stream_chunk(table, 0, 1);
  for (std::size_t s = 0; s < table.chunk_count; ++s)
    stream_chunk(table.chunk(s), static_cast<double>(s), static_cast<double>(table.chunk_count));
}

}  // namespace acetate::io
