#include "acetate/io/formats/shapefile/writer.hpp"

#include "acetate/io/formats/shapefile/dbase.hpp"
#include "acetate/io/formats/shapefile/shapes.hpp"
#include "acetate/io/sqlite/btree.hpp"
#include "acetate/io/system/file.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

constexpr std::size_t file_header_size = 100;
constexpr std::size_t record_header_size = 8;
constexpr std::size_t max_file_size = (std::size_t{1} << 31) - 1;

std::string file_header(std::size_t size, GeometryType type, const Box& extent, const Box& values) {
  std::string out(28, 0);
  put_big_endian(out.data(), 9994, 4);
  put_big_endian(&out[24], size / 2, 4);
  append_bytes(out, std::uint32_t{1000});
  append_bytes(out, shape_type(type));
  append_box(out, extent);
  if (!values.is_empty()) append_bytes(out, values);
  out.resize(file_header_size);
  return out;
}

/// The bytes of a batch for the .shp and .dbf files. The headers of the .shp records are filled in
/// when the batch is written.
struct Encoded {
  std::string shapes;
  std::vector<std::size_t> starts = {0};
  std::string records;
  Box values;
};

Encoded encode(const Batch& batch, const DbaseLayout& layout) {
  Encoded encoded;
  encoded.shapes.reserve(batch.wkb.size() + 52 * batch.size());
  for (std::size_t row = 0; row < batch.size(); ++row) {
    encoded.shapes.append(record_header_size, 0);
    append_shape(encoded.shapes, batch.geometry(row), batch.boxes[row], encoded.values);
    encoded.starts.push_back(encoded.shapes.size());
    layout.append_record(encoded.records, batch.attributes.row(row));
  }
  return encoded;
}

}  // namespace

void write_shapefile(const std::filesystem::path& path, const Table& table, const Context& context,
                     const Notify& notify) {
  const auto create = [&](std::string_view extension) {
    const bool upper = path.extension() == ".SHP";
    return File::create(
        std::filesystem::path(path).replace_extension(upper ? upper_case(extension) : extension));
  };
  const DbaseLayout layout(table, context, notify);
  File shapes = File::create(path);
  File records = create("dbf");
  records.write(layout.header());
  std::string index(file_header_size, 0);
  shapes.write(index);
  std::size_t size = file_header_size;
  std::size_t records_size = 0;
  Box extent;
  Box values;
  stream(table, context, [&](const Batch& batch) {
    return [&, encoded = encode(batch, layout)]() mutable {
      for (std::size_t row = 0; row < batch.size(); ++row) {
        const std::size_t words =
            (encoded.starts[row + 1] - encoded.starts[row] - record_header_size) / 2;
        index.resize(index.size() + 8);
        put_big_endian(
            put_big_endian(&index[index.size() - 8], (size + encoded.starts[row]) / 2, 4), words,
            4);
        put_big_endian(put_big_endian(&encoded.shapes[encoded.starts[row]],
                                      (index.size() - file_header_size) / 8, 4),
                       words, 4);
        extent.add(batch.boxes[row]);
      }
      values.add(encoded.values);
      size += encoded.shapes.size();
      records_size += encoded.records.size();
      if (std::max(size, records_size) > max_file_size) {
        fail(ErrorCode::output, "{}: a shapefile holds at most 2 GB; write a GeoPackage",
             path.string());
      }
      shapes.write(encoded.shapes);
      records.write(encoded.records);
    };
  });
  shapes.write_at(0, file_header(size, *table.geometry, extent, values));
  shapes.close();
  records.write(DbaseLayout::end_of_file);
  records.close();
  create("shx").write(index.replace(0, file_header_size,
                                    file_header(index.size(), *table.geometry, extent, values)));
  create("cpg").write("UTF-8");
  if (!table.crs) return;
  if (const std::string wkt = table.crs.esri_wkt(); !wkt.empty()) return create("prj").write(wkt);
  notify(fmt::format("a shapefile cannot describe {}, so it has no .prj", table.crs.label()));
}

}  // namespace acetate::io
