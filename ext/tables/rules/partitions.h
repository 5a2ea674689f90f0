// The part of a key that says which partition a rule is in: a literal for each PARTITION KEY
// column. Values that SQL's `=` finds equal, such as 5 and 5.0, have the same one.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ext/host/host.h"
#include "ext/tables/rules/key_set.h"

namespace cel::sql::rules {

// With the byte that ends it.
std::string partitionLiteralOf(sqlite3_value* value);

// What a query asks of one PARTITION KEY column. With neither, any value will do.
struct WantedPartition {
  sqlite3_value* value = nullptr;
  sqlite3_value* list = nullptr;  // Of an IN, for sqlite3_vtab_in_first().

  bool isGiven() const { return value != nullptr || list != nullptr; }
};

// What the keys start with in each partition that may have the `wanted` values, of which there is
// one for each column. `listsMayCollate` is asked if a list holds text.
std::vector<std::string> findPartitions(KeySet& keys, std::span<const WantedPartition> wanted,
                                        const std::function<bool()>& listsMayCollate);

}  // namespace cel::sql::rules
