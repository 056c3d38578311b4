#pragma once

// Reading the caller's queries: through cursors, with the caller's rights, row security and search
// path.

#include "geometry.hpp"

struct PortalData;

namespace acetate::sql {

/// Opens a read-only cursor on the current SPI connection. It calls the server.
PortalData* open_read_only(const char* query);

/// Adds the query's geometries to `inputs` as a layer, and returns their ids.
detail::Array<std::int64_t> read_query(const std::string& query, Inputs& inputs);

struct QueryColumn {
  std::string name;
  Oid type;
};

/// Parses the query, and neither plans nor runs it.
std::vector<QueryColumn> describe_query(const std::string& query);

}  // namespace acetate::sql
