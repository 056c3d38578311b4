#include "acetate/io/write/table.hpp"

#include "acetate/engine/support/parallel.hpp"

namespace acetate::io {

void Batch::add_geometry(const detail::Outline& outline, GeometryType type) {
  if (outline.part_count() > 0) append_wkb(wkb, outline, type);
  wkb_starts.push_back(wkb.size());
  Box box;
  for (const XY p : outline.rings.items) box.add(p);
  boxes.push_back(box);
}

void stream(const Table& table, const Context& context, const Encoder& encode) {
  *table.rows_made = 0;
  detail::parallel_in_order(table.batch_count, [&](std::size_t number) {
    const auto batch = std::make_shared<Batch>();
    batch->cells.width = table.columns.size();
    batch->wants_geometry = table.geometry.has_value();
    table.fill(number, *batch);
    return [&, number, batch, write = encode(*batch)] {
      context.report(table.geometry ? "write" : "write tables",
                     static_cast<double>(number) / static_cast<double>(table.batch_count));
      write();
      *table.rows_made += batch->size();
    };
  });
}

}  // namespace acetate::io
