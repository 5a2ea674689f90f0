#include "ext/host/boundary.h"

#include "engine/base/failure.h"

namespace cel::sql {
namespace {

struct Report {
  int code = SQLITE_ERROR;
  const char* message = nullptr;  // Null where SQLite's own text for the code will do.
};

// The message lives as long as the exception.
Report inspectCurrentException() noexcept {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return {SQLITE_NOMEM};
  } catch (const Failure& failure) {
    if (failure.cause() == Failure::Cause::Interrupt) return {SQLITE_INTERRUPT};
    return {SQLITE_ERROR, failure.what()};
  } catch (const HostError& error) {
    return {error.code(), error.what()};
  } catch (const std::exception& error) {
    return {SQLITE_INTERNAL, error.what()};
  } catch (...) {
    return {SQLITE_INTERNAL};
  }
}

}  // namespace

void checkHost(sqlite3* db, int code) {
  if (code == SQLITE_OK) return;
  if (code == SQLITE_NOMEM) throwOutOfMemory();
  if (code == SQLITE_INTERRUPT) throw Failure(Failure::Cause::Interrupt, "interrupted");
  throw HostError(code, sqlite3_errmsg(db));
}

int reportCurrentException(char** message) noexcept {
  const Report report = inspectCurrentException();
  if (message == nullptr || report.message == nullptr) return report.code;
  // An error of our own may have come back through a statement that we ran.
  const bool hasPrefix = std::string_view(report.message).starts_with(kMessagePrefix);
  sqlite3_free(*message);
  *message = sqlite3_mprintf("%s%s", hasPrefix ? "" : kMessagePrefix.data(), report.message);
  return *message == nullptr ? SQLITE_NOMEM : report.code;
}

void reportCurrentException(sqlite3_context* call) noexcept {
  char* message = nullptr;
  const int code = reportCurrentException(&message);
  if (code == SQLITE_NOMEM) return sqlite3_result_error_nomem(call);
  sqlite3_result_error(call, message == nullptr ? sqlite3_errstr(code) : message, -1);
  sqlite3_result_error_code(call, code);
  sqlite3_free(message);
}

}  // namespace cel::sql
