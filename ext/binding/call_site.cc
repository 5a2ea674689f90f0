#include "ext/binding/call_site.h"

#include <bit>

namespace cel::sql {

const Expression* CallSite::lookUp(sqlite3_context* call, const CallArguments& arguments,
                                   Connection& connection) {
  const std::optional<std::string_view> source = arguments.source();
  if (!source) return nullptr;
  const uint64_t misses = connection.cache().statistics().misses;
  const SharedExpression& cached = arguments.lookUp(connection, *source);

  // SQLite does not say whether an argument is constant, and attaching to one that is not would
  // allocate for every row. So attach after a compilation, which costs more anyway, and otherwise
  // ever more rarely while the same expression keeps coming.
  Connection::Streak& streak = connection.streakOf(call);
  streak.length =
      std::exchange(streak.expression, cached.get()) == cached.get() ? streak.length + 1 : 1;
  if (connection.cache().statistics().misses != misses ||
      (streak.length >= 4 && std::has_single_bit(streak.length))) {
    attach(call, arguments, connection, cached);
  }
  return &cached->expression;
}

void CallSite::attach(sqlite3_context* call, const CallArguments& arguments, Connection& connection,
                      SharedExpression cached) {
  // SQLite owns it from here, and may drop a share at once.
  auto* site = new CallSite(connection, call, std::move(cached), arguments.namedCount() != 0);
  const size_t names = arguments.namedCount();
  site->holders_ = names + 1;
  for (size_t i = 0; i < names; ++i) {
    sqlite3_set_auxdata(call, static_cast<int>(arguments.positionOfName(i)), site, drop);
  }
  sqlite3_set_auxdata(call, 0, site, drop);
}

void CallSite::drop(void* site) noexcept {
  auto& self = *static_cast<CallSite*>(site);
  self.generation_ = kStale;
  if (--self.holders_ != 0) return;
  if (self.wasReused_) self.connection_.streakOf(self.call_).length = 0;
  delete &self;
}

}  // namespace cel::sql
