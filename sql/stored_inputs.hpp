#pragma once

// Stores the rows of the caller's queries, so that several statements can read them although each
// query runs once. A second run could number or order its rows differently.
//
// `acetate._with_inputs(queries, statements)` stores each query's rows in a tuplestore, and runs
// the statements with those as the relations "#input_1", "#input_2" and so on. They are ephemeral
// named relations, as a trigger's transition tables are, so they need no privilege and no write to
// the catalog.

namespace acetate::sql {

/// Registers the relations of the innermost running `acetate._with_inputs`, if any, with the
/// current SPI connection. Call this within `interruptible_server`.
void register_stored_inputs();

}  // namespace acetate::sql
