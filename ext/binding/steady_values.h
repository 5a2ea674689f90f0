// Does once the work that depends only on arguments which stay the same from row to row. In
//
//   cel_match('sku in allowed && at > now - duration("30d")',
//             'sku', sku, 'at:timestamp', at, 'allowed:json', :list, 'now:timestamp', :now)
//
// that is reading the list and making a set of it, and reading `now` and subtracting from it.
//
// SQLite does not say which arguments are constant, and does not count a subquery or an outer
// loop's column as such anyway. So a few rows in a row are sampled, ever more rarely. The
// expression is specialised for the arguments that were alike in all of them, and each later row is
// checked to still have those. When one changes, the watch starts again.
//
// None of this may show in a result. In particular, a row passes the limits only if it would have
// done so unaided; where that is in doubt, it is evaluated again in the ordinary way.
#pragma once

#include <cstdint>
#include <memory>

#include "ext/binding/call_arguments.h"

namespace cel::sql {

class SteadyValues {
 public:
  // Sets the call's result.
  using Give = void (*)(sqlite3_context* call, Row& row, Value result);

  explicit SteadyValues(bool isWorthWatching);
  ~SteadyValues();
  SteadyValues(const SteadyValues&) = delete;
  SteadyValues& operator=(const SteadyValues&) = delete;

  // To ask once for each row.
  bool wantsRow() { return --rowsToSkip_ < 0; }

  // Returns whether it has given the result.
  bool tryRow(sqlite3_context* call, SqlArguments all, Connection& connection,
              const Expression& expression, Give give);

 private:
  class Watch;

  int64_t rowsToSkip_;
  std::unique_ptr<Watch> watch_;
};

}  // namespace cel::sql
