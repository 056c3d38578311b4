#pragma once

// The base of the database outputs that are written through OGR. As in a GeoPackage, all the tables
// of a result go into the database, and its other layers are kept.

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/writing/replacement.hpp"
#include "acetate/io/writing/staging.hpp"

namespace acetate::io {

/// The catalog of the layers whose names start with `layer`. The dataset must outlive the catalog.
Catalog catalog_of(const Dataset& dataset, const std::string& layer);

class OgrDatabase : public Destination {
 public:
  void verify(const Verifier& from_file, bool on_sphere) override;

 protected:
  OgrDatabase(std::string driver, const Target& target, const Context& context, Staging::Kind kind);

  /// Throws if GDAL has reported an error.
  void check(const GdalScope& gdal) const;

  /// Called for each layer before its rows are written.
  virtual void layer_created() const {}

  /// Deletes the `replaced` layers, and writes the tables.
  void write_layers(const Dataset& dataset, std::span<const std::string> replaced,
                    std::span<const Table> tables, const Notify& notify) const;

  /// A database that Acetate creates also has its history and inputs beside it, as CSV files, where
  /// the first release put them. They are kept up to date when that layer is replaced.
  void draft_tables_beside(std::span<const Table> tables);
  void commit_tables_beside() const;

  const std::string driver_;
  const Target target_;
  const Context& context_;
  Staging staging_;
  std::string stored_name_;  ///< The layer's name as the driver launders it.
  bool has_tables_beside_ = false;
};

}  // namespace acetate::io
