// The declarations that a connection has used lately, so that many rules cost one reading.
//
// They are found by their bytes. SQLite's auxdata would serve only a constant argument, and only
// for one statement, but a schema also comes from a subquery or a column, or in a CHECK for each
// INSERT.
#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <string_view>

#include "ext/binding/declarations.h"

namespace cel::sql {

class DeclarationsCache {
 public:
  // Drops the least recently used beyond `maxBytes`, but never the one that it returns. Throws a
  // Failure.
  std::shared_ptr<const Declarations> get(std::string_view json, Declarations::Storage storage,
                                          const Compiler& compiler, uint64_t maxBytes);

 private:
  std::list<std::shared_ptr<const Declarations>> recent_;  // The latest first.
  uint64_t bytes_ = 0;
};

}  // namespace cel::sql
