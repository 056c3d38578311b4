#include <regex>

#include "acetate/engine/layers/wkb.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"
#include "geometry.hpp"
#include "interrupts.hpp"

extern "C" {
#include <access/htup_details.h>
#include <catalog/pg_type.h>
#include <executor/spi.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <utils/syscache.h>
}

namespace acetate::sql {

std::optional<SpatialType> SpatialType::of(Oid type) {
  SpatialType found;
  bool is_spatial = false;
  server([&] {
    HeapTuple tuple = SearchSysCache1(TYPEOID, ObjectIdGetDatum(getBaseType(type)));
    if (!HeapTupleIsValid(tuple)) return;
    const auto* entry = reinterpret_cast<Form_pg_type>(GETSTRUCT(tuple));
    const std::string_view name = NameStr(entry->typname);
    found.is_geography_ = name == "geography";
    is_spatial = entry->typtype == TYPTYPE_BASE && (found.is_geography_ || name == "geometry");
    found.schema_ = entry->typnamespace;
    const Oid send = entry->typsend;
    const Oid receive = entry->typreceive;
    ReleaseSysCache(tuple);
    if (!is_spatial) return;
    fmgr_info(send, &found.send_);
    fmgr_info(receive, &found.receive_);
  });
  return is_spatial ? std::optional(found) : std::nullopt;
}

std::string_view SpatialType::to_wkb(Datum value) {
  bytea* bytes = nullptr;
  server([&] { bytes = SendFunctionCall(&send_, value); });
  return {VARDATA(bytes), VARSIZE(bytes) - VARHDRSZ};
}

Datum SpatialType::from_wkb(std::string wkb, std::int32_t srid) {
  wkb[4] = 0x20;  // The flag for an SRID, which follows the type.
  wkb.insert(5, reinterpret_cast<const char*>(&srid), sizeof srid);
  if (wkb.size() > MaxAllocSize)
    throw Error(ErrorCode::limit, "a result is over PostgreSQL's 1 GB for one value");
  const auto size = static_cast<int>(wkb.size());
  StringInfoData buffer{wkb.data(), size, size + 1, 0};
  Datum value = 0;
  const auto receive = [&] { value = ReceiveFunctionCall(&receive_, &buffer, InvalidOid, -1); };
  // PostGIS looks up a geography's SRID by a query, which may wait for a lock.
  is_geography_ ? interruptible_server(receive) : server(receive);
  return value;
}

std::optional<detail::Ellipsoid> SpatialType::ellipsoid_of(std::int32_t srid) const {
  const char* definition = nullptr;
  interruptible_server([&] {
    MemoryContext caller = CurrentMemoryContext;
    SPI_connect();
    SPI_execute(
        psprintf("SELECT srtext FROM %s.spatial_ref_sys WHERE srid OPERATOR(pg_catalog.=) %d",
                 quote_identifier(get_namespace_name(schema_)), srid),
        true, 1);
    const char* text = SPI_processed == 1
                           ? SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1)
                           : nullptr;
    definition = MemoryContextStrdup(caller, text != nullptr ? text : "");
    SPI_finish();
  });
  static const std::regex spheroid(
      R"(^GEOGCS\[.*SPHEROID\["[^"]*",([0-9.]+),([0-9.]+).*UNIT\["[^"]*",([0-9.]+))");
  std::cmatch match;
  if (!std::regex_search(definition, match, spheroid)) return std::nullopt;
  const double inverse = std::stod(match[2]);
  return detail::Ellipsoid{std::stod(match[1]), inverse == 0 ? 0 : 1 / inverse,
                           std::stod(match[3])};
}

void Inputs::add(std::string_view wkb, bool is_geography,
                 const std::function<std::string()>& where) {
  serve_interrupts();
  Shapes& layer = layers.back();
  WkbExtras extras;
  try {
    extras = add_wkb(layer, wkb);
    if (is_geography) {
      detail::for_each_string(layer, layer.feature_count() - 1,
                              [](std::span<const XY> points, int dimension) {
                                for (std::size_t i = 0; i < points.size(); ++i)
                                  Sphere::corners(points[i], points[i + 1 < points.size() ? i + 1
                                                                    : dimension == 2      ? 0
                                                                                          : i]);
                              });
    }
  } catch (const Error& error) {
    throw Error(error.code(), where() + ": " + error.what());
  }
  if (srid && is_geography != on_sphere) {
    throw SqlError{ERRCODE_DATATYPE_MISMATCH,
                   where() + " mixes geometry with geography; cast one of them"};
  }
  if (srid && *srid != extras.srid) {
    throw SqlError{ERRCODE_INVALID_PARAMETER_VALUE,
                   where() + " has SRID " + std::to_string(extras.srid) +
                       ", and what came before it " + std::to_string(*srid) + "; use ST_Transform"};
  }
  srid = extras.srid;
  on_sphere = is_geography;
}

std::size_t Inputs::vertex_count() const {
  std::size_t count = 0;
  for (const Shapes& layer : layers) count += layer.point_count();
  return count;
}

detail::OverlayResult Inputs::overlay(detail::OverlayOptions options, const Context& context,
                                      std::span<const detail::Index> groups) {
  options.map.surface = on_sphere ? Surface::sphere : Surface::plane;
  return {std::move(layers), options, context, groups};
}

}  // namespace acetate::sql
