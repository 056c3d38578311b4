#include "acetate/io/write/table.hpp"

#include <oneapi/tbb/parallel_pipeline.h>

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
  struct Parcel {
    std::size_t number = 0;
    Batch batch;
    std::function<void()> write;
  };
  using Token = std::shared_ptr<Parcel>;
  std::size_t next = 0;
  *table.rows_made = 0;
  const auto issue = [&](tbb::flow_control& flow) {
    if (next == table.batch_count) flow.stop();
    return next++;
  };
  const auto make = [&](std::size_t number) {
    auto parcel = std::make_shared<Parcel>();
    parcel->number = number;
    parcel->batch.cells.width = table.columns.size();
    parcel->batch.wants_geometry = table.geometry.has_value();
    table.fill(number, parcel->batch);
    parcel->write = encode(parcel->batch);
    return parcel;
  };
  const auto write = [&](const Token& parcel) {
    context.report(table.geometry ? "write" : "write tables",
                   static_cast<double>(parcel->number) / static_cast<double>(table.batch_count));
    parcel->write();
    *table.rows_made += parcel->batch.size();
  };
  constexpr auto in_order = tbb::filter_mode::serial_in_order;
  tbb::parallel_pipeline(
      4 * detail::worker_count(),
      tbb::make_filter<void, std::size_t>(in_order, issue) &
          tbb::make_filter<std::size_t, Token>(tbb::filter_mode::parallel, make) &
          tbb::make_filter<Token, void>(in_order, write));
}

}  // namespace acetate::io
