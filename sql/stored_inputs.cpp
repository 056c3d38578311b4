#include <utility>

#include "query.hpp"
#include "stored_inputs.hpp"

extern "C" {
#include <executor/spi.h>
#include <executor/tstoreReceiver.h>
#include <funcapi.h>
#include <miscadmin.h>
#include <tcop/pquery.h>
#include <utils/queryenvironment.h>
#include <utils/tuplestore.h>
}

namespace acetate::sql {
namespace {

/// A list of `EphemeralNamedRelation`.
List* visible_inputs = NIL;

/// Sets `visible_inputs` while this object lives. Calls nest, since a query or a merge function may
/// store inputs too.
class VisibleInputs {
 public:
  explicit VisibleInputs(List* inputs) : outer_(std::exchange(visible_inputs, inputs)) {}
  VisibleInputs(const VisibleInputs&) = delete;
  VisibleInputs& operator=(const VisibleInputs&) = delete;
  ~VisibleInputs() { visible_inputs = outer_; }

 private:
  List* outer_;
};

/// Returns a receiver that stores rows. If `expected` is given, the rows must have its types.
/// Otherwise their values are detoasted, so that the rows do not depend on what later happens to
/// the TOAST tables.
DestReceiver* receiver_into(Tuplestorestate* store, TupleDesc expected) {
  DestReceiver* receiver = CreateDestReceiver(DestTuplestore);
  SetTuplestoreDestReceiverParams(receiver, store, CurrentMemoryContext, expected == nullptr,
                                  expected, "the result does not have the expected column types");
  return receiver;
}

/// Runs a query to its end. Rows beyond `work_mem` go to a file, which an abort removes.
EphemeralNamedRelation store_rows(const char* query, int number) {
  auto* input = static_cast<EphemeralNamedRelation>(palloc0(sizeof(EphemeralNamedRelationData)));
  Tuplestorestate* store = tuplestore_begin_heap(false, false, work_mem);
  Portal portal = open_read_only(query);
  DestReceiver* receiver = receiver_into(store, nullptr);
  input->md.name = psprintf("#input_%d", number);
  input->md.enrtype = ENR_NAMED_TUPLESTORE;
  input->md.tupdesc = CreateTupleDescCopy(portal->tupDesc);
  input->md.enrtuples =
      static_cast<double>(PortalRunFetch(portal, FETCH_FORWARD, FETCH_ALL, receiver));
  input->reldata = store;
  receiver->rDestroy(receiver);
  SPI_cursor_close(portal);
  return input;
}

/// Runs a statement, and adds its rows to `result` unless `result` is null.
void execute(const char* statement, const ReturnSetInfo* result) {
  SPIExecuteOptions options{};
  options.dest =
      result == nullptr ? None_Receiver : receiver_into(result->setResult, result->setDesc);
  const int status = SPI_execute_extended(statement, &options);
  if (status < 0) elog(ERROR, "cannot run a statement: %s", SPI_result_code_string(status));
}

}  // namespace

void register_stored_inputs() {
  for (int i = 0; i < list_length(visible_inputs); ++i)
    SPI_register_relation(static_cast<EphemeralNamedRelation>(list_nth(visible_inputs, i)));
}

}  // namespace acetate::sql

using namespace acetate::sql;

// Returns the rows of the last statement.
ACETATE_SQL_FUNCTION(acetate_with_inputs) {
  const std::vector<std::string> queries = texts_of(PG_GETARG_DATUM(0));
  const std::vector<std::string> statements = texts_of(PG_GETARG_DATUM(1));
  const auto* result = reinterpret_cast<ReturnSetInfo*>(fcinfo->resultinfo);
  List* inputs = NIL;
  interruptible_server([&] {
    InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
    SPI_connect();
    for (const std::string& query : queries)
      inputs = lappend(inputs, store_rows(query.c_str(), list_length(inputs) + 1));
  });
  const VisibleInputs visible(inputs);
  interruptible_server([&] {
    register_stored_inputs();
    for (const std::string& statement : statements)
      execute(statement.c_str(), &statement == &statements.back() ? result : nullptr);
    for (int i = 0; i < list_length(inputs); ++i) {
      const auto* input = static_cast<EphemeralNamedRelation>(list_nth(inputs, i));
      tuplestore_end(static_cast<Tuplestorestate*>(input->reldata));
    }
    SPI_finish();
  });
  return 0;
}
