#include "ext/host/function_list.h"

#include <algorithm>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "ext/host/boundary.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

enum Column : int { kName, kBuiltIn, kType, kEncoding, kArgumentCount, kFlags };

// SQLite prefers the application's function to its own, and then an exact count. Zero is no match.
int rank(const ListedFunction& function, size_t count) {
  // -1 is any number; -3 is at least one, and -4 at least two.
  const bool takesAny = function.argumentCount < 0 &&
                        static_cast<size_t>(std::max(-2 - function.argumentCount, 0)) <= count;
  if (!takesAny && static_cast<size_t>(function.argumentCount) != count) return 0;
  return (takesAny ? 1 : 2) + (function.isBuiltIn ? 0 : 2);
}

std::string whyUnfitFor(const std::vector<ListedFunction>& namesakes, size_t count) {
  int best = 0;
  for (const ListedFunction& function : namesakes) best = std::max(best, rank(function, count));
  if (best == 0) return concat("does not take ", count, count == 1 ? " argument" : " arguments");
  for (const ListedFunction& function : namesakes) {  // There may be one for each encoding.
    if (rank(function, count) != best) continue;
    if (!function.isScalar) return "is an aggregate or window function, which needs many rows";
    if ((function.flags & SQLITE_DIRECTONLY) != 0) {
      return "is DIRECTONLY, and an expression may come from a schema or a stranger";
    }
    if ((function.flags & SQLITE_DETERMINISTIC) == 0) {
      return "is not deterministic; if the same arguments always give it the same result, "
             "register it as deterministic";
    }
  }
  return {};
}

}  // namespace

std::vector<ListedFunction> listFunctions(sqlite3* db) {
  std::vector<ListedFunction> functions;
  try {
    const Statement list(db, "PRAGMA function_list");
    while (list.step()) {
      functions.push_back({list.text(kName), list.integer(kBuiltIn) != 0, list.text(kType) == "s",
                           list.integer(kArgumentCount), list.integer(kFlags)});
    }
  } catch (const HostError& error) {
    if ((error.code() & 0xFF) != SQLITE_AUTH) throw;
  }
  return functions;
}

std::string whyUnfit(const std::vector<ListedFunction>& functions, std::string_view name,
                     size_t count, bool orMore) {
  std::vector<ListedFunction> namesakes;
  size_t lastCount = count;
  for (const ListedFunction& function : functions) {
    if (!equalIgnoringCase(function.name, name)) continue;
    namesakes.push_back(function);
    // Past the greatest exact count, every call goes to the same registration.
    if (orMore) lastCount = std::max<size_t>(lastCount, std::max(function.argumentCount, 0) + 1);
  }
  if (namesakes.empty()) {
    std::vector<std::string_view> names;
    names.reserve(functions.size());
    for (const ListedFunction& function : functions) names.push_back(function.name);
    return concat("there is no SQL function ", inQuotes(name), " on this connection",
                  didYouMean(name, names));
  }
  for (; count <= lastCount; ++count) {
    const std::string problem = whyUnfitFor(namesakes, count);
    if (!problem.empty()) return concat("the SQL function ", inQuotes(name), " ", problem);
  }
  return {};
}

}  // namespace cel::sql
