// Finds a call's expression once per statement rather than once per row.
//
// SQLite keeps auxiliary data on an argument while that argument stays the same. One CallSite is
// put on the expression and on every name; if SQLite drops it from any of them, it goes stale. So a
// row needs to fetch only the first.
#pragma once

#include "ext/binding/call_arguments.h"
#include "ext/binding/connection.h"
#include "ext/binding/steady_values.h"

namespace cel::sql {

class CallSite {
 public:
  struct Found {
    Connection& connection;
    const Expression* expression = nullptr;  // Null if the argument is NULL. Valid for this call.
    SteadyValues* steady = nullptr;          // Set if it wants to see this row.
  };

  static Found find(sqlite3_context* call, const CallArguments& arguments) {
    auto* site = static_cast<CallSite*>(sqlite3_get_auxdata(call, 0));
    if (site == nullptr || site->generation_ != site->connection_.generation())
      return lookUp(call, arguments);
    site->connection_.cache().countHit(*site->cached_);
    site->wasReused_ = true;
    return {site->connection_, &site->cached_->expression,
            site->steady_.wantsRow() ? &site->steady_ : nullptr};
  }

 private:
  static constexpr uint64_t kStale = UINT64_MAX;

  CallSite(Connection& connection, const sqlite3_context* call, SharedExpression cached,
           bool hasNamedValues)
      : connection_(connection),
        generation_(connection.generation()),
        cached_(std::move(cached)),
        steady_(hasNamedValues),
        call_(call) {}

  static Found lookUp(sqlite3_context* call, const CallArguments& arguments);
  static void attach(sqlite3_context* call, const CallArguments& arguments, Connection& connection,
                     SharedExpression cached);
  static void drop(void* site) noexcept;

  Connection& connection_;
  uint64_t generation_;
  SharedExpression cached_;
  SteadyValues steady_;
  const sqlite3_context* call_;
  size_t holders_ = 0;
  bool wasReused_ = false;
};

}  // namespace cel::sql
