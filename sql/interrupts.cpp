#include "interrupts.hpp"

extern "C" {
#include <miscadmin.h>
#include <tcop/tcopprot.h>
#include <utils/timeout.h>

// From libpq/libpq.h, which cannot be included without the headers of Kerberos and OpenSSL.
bool pq_check_connection();
}

namespace acetate::sql {
namespace {

/// Makes the check that `client_connection_check_interval` asks for. `ProcessInterrupts` would make
/// the same check, but would end the session in the same call.
void check_client_connection() {
  if (CheckClientConnectionPending == 0) return;
  CheckClientConnectionPending = 0;
  if (client_connection_check_interval <= 0) return;
  server([] {
    if (pq_check_connection()) {
      enable_timeout_after(CLIENT_CONNECTION_CHECK_TIMEOUT, client_connection_check_interval);
    } else {
      ClientConnectionLost = 1;
    }
  });
}

bool session_is_ending() {
#if PG_VERSION_NUM >= 170000
  if (TransactionTimeoutPending != 0) return true;
#endif
  return ProcDiePending != 0 || ClientConnectionLost != 0;
}

}  // namespace

void serve_interrupts() {
  if (InterruptPending == 0 || !INTERRUPTS_CAN_BE_PROCESSED()) return;
  check_client_connection();
  if (session_is_ending()) throw SessionEnding{};
  // Should a request to terminate arrive just now, the exit callback of compute.cpp ends the work.
  call_server([](void*) { CHECK_FOR_INTERRUPTS(); }, nullptr, Interrupts::served);
}

}  // namespace acetate::sql
