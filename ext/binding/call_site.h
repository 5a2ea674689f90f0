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
  // Null unless this call has one that is still good.
  static CallSite* of(sqlite3_context* call) {
    auto* site = static_cast<CallSite*>(sqlite3_get_auxdata(call, 0));
    return site != nullptr && site->generation_ == site->connection_.generation() ? site : nullptr;
  }
  // For a call that has none. The result is null if the expression is NULL, and is valid for this
  // call.
  static const Expression* lookUp(sqlite3_context* call, const CallArguments& arguments,
                                  Connection& connection);

  Connection& connection() const { return connection_; }
  SteadyValues& steady() { return steady_; }
  // To call once for each row.
  const Expression& use() {
    connection_.cache().countHit(*cached_);
    wasReused_ = true;
    return cached_->expression;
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
