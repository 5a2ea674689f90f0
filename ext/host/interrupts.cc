// A host stops a query in two ways: it calls sqlite3_interrupt, or its progress handler says so.
// SQLite calls the handler after every N instructions of a statement, and however long we take we
// are one instruction. There is no call that runs the handler, or even tells whether there is one.
//
// So a long evaluation now and then runs a statement of its own, which only burns instructions.
// That also fails if the connection has been interrupted, which before SQLite 3.41 is the only way
// to ask.
//
// The statement is prepared each time: one that we kept would stop sqlite3_close, and a host that
// finalizes every statement on its connection would free it under us. But SQLite counts toward N
// for each statement apart, so a handler with a large N needs a long statement. Hence they vary,
// and the handler gets its turn about as often as it would from one running count:
//
//   every time          1,500 instructions
//   every 5th          10,000
//   every 25th         70,000
//   every 125th       450,000
#include <cstddef>
#include <cstdint>
#include <string>

#include "engine/base/bytes.h"
#include "engine/base/concat.h"
#include "ext/host/host.h"

namespace cel::sql {
namespace {

constexpr int kFewestJoined = 3;
constexpr int kMostJoined = 6;
constexpr uint64_t kTurnsPerLonger = 5;

bool isFlagged(sqlite3* db) {
  if (sqlite3_libversion_number() < 3041000) return false;
  // Older headers lack sqlite3_is_interrupted. The table only ever grows, so its place is fixed.
  using Routine = int (*)(sqlite3*);
  constexpr size_t kOffset = offsetof(sqlite3_api_routines, vtab_in_next) + 5 * sizeof(Routine);
  const auto* table = reinterpret_cast<const char*>(sqlite3_api.operator->());
  return loadUnaligned<Routine>(table + kOffset)(db) != 0;
}

// It names no table or function, so an authorizer is asked only about SQLITE_SELECT. A trace shows
// it, so it says what it is.
std::string busywork(uint64_t turn) {
  int joined = kFewestJoined;
  for (; joined < kMostJoined && turn % kTurnsPerLonger == 0; turn /= kTurnsPerLonger) ++joined;
  std::string tables = "t t0";
  std::string sum = "t0.x";
  for (int i = 1; i < joined; ++i) {
    tables += concat(",t t", i);
    sum += concat("+t", i, ".x");
  }
  return concat("/* cel: a turn for the progress handler */ ",
                "WITH t(x) AS (VALUES(0),(0),(0),(0),(0),(0)) SELECT 0 FROM ", tables, " WHERE ",
                sum);
}

}  // namespace

bool isInterrupted(void* db) {
  auto* connection = static_cast<sqlite3*>(db);
  if (isFlagged(connection)) return true;
  thread_local uint64_t turns = 0;
  sqlite3_stmt* statement = nullptr;
  int code = sqlite3_prepare_v2(connection, busywork(++turns).c_str(), -1, &statement, nullptr);
  if (code == SQLITE_OK) code = sqlite3_step(statement);
  sqlite3_finalize(statement);
  if (code == SQLITE_NOMEM) throwOutOfMemory();
  // Any other failure, such as an authorizer's refusal, is no reason to stop the host's query.
  return code == SQLITE_INTERRUPT;
}

}  // namespace cel::sql
