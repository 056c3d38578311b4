#include "result_set.hpp"

#include "interrupts.hpp"

extern "C" {
#include <catalog/pg_type.h>
#include <funcapi.h>
#include <utils/array.h>
#include <utils/builtins.h>
#include <utils/memutils.h>
#include <utils/tuplestore.h>
}

namespace acetate::sql {

ResultSet::ResultSet(FunctionCallInfo call)
    : info_(reinterpret_cast<ReturnSetInfo*>(call->resultinfo)) {
  server([&] {
    InitMaterializedSRF(call, 0);
    row_memory_ =
        AllocSetContextCreate(CurrentMemoryContext, "acetate row", ALLOCSET_DEFAULT_SIZES);
  });
}

Oid ResultSet::last_type() const {
  return TupleDescAttr(info_->setDesc, info_->setDesc->natts - 1)->atttypid;
}

void ResultSet::store(MemoryContext before) {
  server([&] {
    tuplestore_putvalues(info_->setResult, info_->setDesc, values_.data(), nulls_.data());
    MemoryContextSwitchTo(before);
    MemoryContextReset(row_memory_);
  });
  serve_interrupts();
}

void ResultSet::put_text(std::string_view text) {
  Datum value = 0;
  server([&] {
    value = PointerGetDatum(cstring_to_text_with_len(text.data(), static_cast<int>(text.size())));
  });
  put(value);
}

void ResultSet::put_array(std::vector<Datum>& items, Oid type) {
  const int size = type == BOOLOID ? 1 : type == INT4OID ? 4 : 8;
  const char alignment = size == 1 ? TYPALIGN_CHAR : size == 4 ? TYPALIGN_INT : TYPALIGN_DOUBLE;
  ArrayType* array = nullptr;
  server([&] {
    array =
        construct_array(items.data(), static_cast<int>(items.size()), type, size, true, alignment);
  });
  put(PointerGetDatum(array));
}

}  // namespace acetate::sql
