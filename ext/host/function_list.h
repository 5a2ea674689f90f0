// What SQLite says of the SQL functions on a connection.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "ext/host/host.h"

namespace cel::sql {

// One registration. A name may have several, for different numbers of arguments.
struct ListedFunction {
  std::string name;
  bool isBuiltIn;
  bool isScalar;
  int argumentCount;  // Negative for any number.
  int flags;
};

// Empty if the authorizer withholds the list, or SQLite was built without it.
std::vector<ListedFunction> listFunctions(sqlite3* db);

// Why `name` cannot stand in an expression whose results may be stored and whose author may be a
// stranger, or nothing if it can. It is to take `count` arguments, or if `orMore`, any number from
// there up.
std::string whyUnfit(const std::vector<ListedFunction>& functions, std::string_view name,
                     size_t count, bool orMore);

}  // namespace cel::sql
