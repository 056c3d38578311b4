#pragma once

// Converts PostGIS values to and from extended WKB, through their types' own binary send and
// receive functions. So nothing depends on PostGIS's internal layout, its version, or the schema it
// is in.

#include "acetate/detail/overlay/overlay_result.hpp"
#include "server.hpp"

namespace acetate::sql {

class SpatialType {
 public:
  /// Returns nothing unless the type is `geometry` or `geography`, or a domain over either.
  static std::optional<SpatialType> of(Oid type);

  [[nodiscard]] bool is_geography() const { return is_geography_; }

  /// Both allocate their results in the current memory context.
  [[nodiscard]] std::string_view to_wkb(Datum value);
  [[nodiscard]] Datum from_wkb(std::string wkb, std::int32_t srid);

  /// Returns the ellipsoid of a geographic SRID, and nothing for any other SRID.
  [[nodiscard]] std::optional<detail::Ellipsoid> ellipsoid_of(std::int32_t srid) const;

 private:
  Oid schema_ = InvalidOid;
  bool is_geography_ = false;
  FmgrInfo send_{};
  FmgrInfo receive_{};
};

/// The geometries of one overlay, which must all be of one type and SRID.
class Inputs {
 public:
  void add_layer() { layers.emplace_back(); }

  /// Adds a feature to the last layer. `where()` names the feature in an error.
  void add(std::string_view wkb, bool is_geography, const std::function<std::string()>& where);

  [[nodiscard]] std::size_t vertex_count() const;

  /// Overlays the layers, which are moved out of this object.
  detail::OverlayResult overlay(detail::OverlayOptions options, const Context& context,
                                std::span<const detail::Index> groups = {});

  std::vector<Shapes> layers;
  std::optional<std::int32_t> srid;
  bool on_sphere = false;
};

}  // namespace acetate::sql
