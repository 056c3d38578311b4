#pragma once

// Reading the caller's queries: through cursors, with the caller's rights, row security and search
// path.

#include "geometry.hpp"

namespace acetate::sql {

/// Adds the query's geometries to `inputs` as a layer, and returns their ids.
detail::Array<std::int64_t> read_query(const std::string& query, Inputs& inputs);

struct QueryColumn {
  std::string name;
  Oid type;
};

/// Plans the query, and reads no row.
std::vector<QueryColumn> describe_query(const std::string& query);

}  // namespace acetate::sql
