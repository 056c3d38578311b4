#include <array>

#include "server.hpp"

extern "C" {
#include <catalog/pg_type.h>
#include <mb/pg_wchar.h>
#include <miscadmin.h>
#include <utils/array.h>
#include <utils/builtins.h>
}

namespace acetate::sql {
namespace {

int sqlstate_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::usage: return ERRCODE_INVALID_PARAMETER_VALUE;
    case ErrorCode::input: return ERRCODE_DATA_EXCEPTION;
    case ErrorCode::limit: return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case ErrorCode::cancelled: return ERRCODE_QUERY_CANCELED;
    default: return ERRCODE_INTERNAL_ERROR;
  }
}

}  // namespace

void call_server(void (*function)(void*), void* argument, Interrupts interrupts) {
  volatile bool failed = false;
  PG_TRY();
  {
    // An error sets the count of holds to zero, so only a return has to undo this hold.
    if (interrupts == Interrupts::held) InterruptHoldoffCount = InterruptHoldoffCount + 1;
    function(argument);
    if (interrupts == Interrupts::held) InterruptHoldoffCount = InterruptHoldoffCount - 1;
  }
  PG_CATCH();
  {
    failed = true;
  }
  PG_END_TRY();
  if (failed) throw ServerError{};
}

Datum run_sql_function(FunctionCallInfo call, Datum (*body)(FunctionCallInfo)) {
  constexpr int longest_message = 1023;
  bool server_failed = false;
  int sqlstate = ERRCODE_INTERNAL_ERROR;
  std::array<char, longest_message + 1> message{};
  const auto note = [&](int state, std::string_view text) {
    sqlstate = state;
    // Half a character would be an error of its own, when converted to the client's encoding.
    const int length = pg_mbcliplen(text.data(), static_cast<int>(text.size()), longest_message);
    text.copy(message.data(), static_cast<std::size_t>(length));
  };
  try {
    return body(call);
  } catch (const ServerError&) {
    server_failed = true;
  } catch (const SessionEnding&) {
    note(ERRCODE_ADMIN_SHUTDOWN, "the session is ending");
  } catch (const SqlError& refusal) {
    note(refusal.sqlstate, refusal.message);
  } catch (const Error& error) {
    note(sqlstate_of(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    note(ERRCODE_OUT_OF_MEMORY,
         "the overlay needs more memory than acetate.max_memory allows, or than there is");
  } catch (const std::exception& error) {
    note(ERRCODE_INTERNAL_ERROR, error.what());
  } catch (...) {
    note(ERRCODE_INTERNAL_ERROR, "an exception of an unknown type");
  }
  // Every object of ours is gone by now, so the server may leave by longjmp or by exit.
  if (server_failed) PG_RE_THROW();
  CHECK_FOR_INTERRUPTS();
  ereport(ERROR, (errcode(sqlstate), errmsg("%s", message.data())));
}

std::string text_of(Datum datum) {
  const char* characters = nullptr;
  server([&] { characters = TextDatumGetCString(datum); });
  return characters;
}

std::vector<std::string> texts_of(Datum array) {
  Datum* items = nullptr;
  int count = 0;
  server([&] {
    deconstruct_array(DatumGetArrayTypeP(array), TEXTOID, -1, false, TYPALIGN_INT, &items, nullptr,
                      &count);
  });
  if (count == 0) throw Error(ErrorCode::usage, "give at least one query");
  std::vector<std::string> texts;
  for (int i = 0; i < count; ++i) texts.push_back(text_of(items[i]));
  return texts;
}

}  // namespace acetate::sql
