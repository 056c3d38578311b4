#pragma once

// What the outputs that are SQLite databases have in common. An existing one is changed only
// through SQLite's transactions, since replacing its file would corrupt it for whoever has it open.

#include <optional>

#include "acetate/io/sqlite/database.hpp"
#include "acetate/io/writing/replacement.hpp"
#include "acetate/io/writing/staging.hpp"

namespace acetate::io {

/// The database at the output, if there is one. Throws if it cannot be changed, or if there is
/// another kind of file and the target is not to be overwritten.
std::optional<Database> open_existing(const Target& target, const Staging& staging,
                                      const Context& context);

/// Whether the schema "main", or another, has a table of this name.
bool has_table(const Database& database, const std::string& name, std::string_view schema = "main");

/// The catalog of the tables whose names start with `layer`. It refers to the database.
Catalog catalog_of(const Database& database, const std::string& layer);

/// Renames the draft into the place of an output that is absent or no database.
void commit_new_database(const Target& target, Staging& staging);

}  // namespace acetate::io
