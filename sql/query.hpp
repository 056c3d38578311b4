#pragma once

// Reads the caller's queries through cursors, with the caller's rights, row security and search
// path.

#include "geometry.hpp"

struct PortalData;

namespace acetate::sql {

/// Opens a read-only cursor on the current SPI connection. Call this within `interruptible_server`.
PortalData* open_read_only(const char* query);

/// Adds the query's geometries to `inputs` as a layer, and returns their ids.
detail::Array<std::int64_t> read_query(const std::string& query, Inputs& inputs);

struct QueryColumn {
  std::string name;
  Oid type;
};

/// Returns the columns of a query, which is parsed but neither planned nor run.
std::vector<QueryColumn> describe_query(const std::string& query);

}  // namespace acetate::sql
