// Where exceptions end. Every callback that SQLite makes runs within one of these.
#pragma once

#include <span>
#include <stdexcept>
#include <string>

#include "ext/host/host.h"

namespace cel::sql {

// A call into SQLite failed.
class HostError : public std::runtime_error {
 public:
  HostError(int code, const std::string& message) : std::runtime_error(message), code_(code) {}
  int code() const { return code_; }
  // Whether the SQL is at fault, rather than a lock, the disk or the like.
  bool isPlain() const { return (code_ & 0xFF) == SQLITE_ERROR; }

 private:
  int code_;
};

// Throws the connection's current error unless `code` is SQLITE_OK.
void checkHost(sqlite3* db, int code);

inline constexpr std::string_view kMessagePrefix = "cel: ";

// Each is to be called within a catch block.
void reportCurrentException(sqlite3_context* call) noexcept;
int reportCurrentException(char** message) noexcept;

using SqlArguments = std::span<sqlite3_value*>;

template <void (*Function)(sqlite3_context*, SqlArguments)>
void guardedFunction(sqlite3_context* call, int count, sqlite3_value** arguments) noexcept {
  try {
    Function(call, {arguments, static_cast<size_t>(count)});
  } catch (...) {
    reportCurrentException(call);
  }
}

// Runs `work`, and returns a result code. On failure it replaces `*message`.
template <typename Work>
int guarded(char** message, Work work) noexcept {
  try {
    work();
    return SQLITE_OK;
  } catch (...) {
    return reportCurrentException(message);
  }
}

}  // namespace cel::sql
