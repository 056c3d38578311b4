#pragma once

// Copies a drafted result into an existing GeoPackage, which other programs may have open.

#include <filesystem>

#include "acetate/io/sqlite/database.hpp"
#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Creates a GeoPackage without layers that has the version, text encoding, page size and CRSs of
/// `existing`. Layers that are drafted in it can be copied to `existing` byte for byte.
void start_draft_like(Database& existing, const std::filesystem::path& draft, const Target& target);

/// In one transaction, drops the target's earlier result and copies in every layer of the draft.
/// The time does not depend on the other layers.
void merge_draft(Database& existing, const std::filesystem::path& draft, const Target& target,
                 std::span<const Table> tables);

}  // namespace acetate::io
