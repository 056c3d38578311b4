#pragma once

// What GeoPackage and SQLite outputs have in common. An existing database is changed only through
// SQLite's transactions, since replacing its file would corrupt it for any program that has it
// open.

#include <optional>

#include "acetate/io/sqlite/database.hpp"
#include "acetate/io/writing/replacement.hpp"
#include "acetate/io/writing/staging.hpp"

namespace acetate::io {

/// Opens the database at the output, if it exists. Throws if the database cannot be changed, or if
/// the output is another kind of file and the target is not to be overwritten.
std::optional<Database> open_existing(const Target& target, const Staging& staging,
                                      const Context& context);

/// Whether a schema has a table of this name, ignoring case.
bool has_table(const Database& database, const std::string& name, std::string_view schema = "main");

/// The catalog of the tables whose names start with `layer`. The database must outlive the catalog.
Catalog catalog_of(const Database& database, const std::string& layer);

/// Renames the draft to the output, which is either absent or not a database.
void commit_new_database(const Target& target, Staging& staging);

}  // namespace acetate::io
