// The part of a key that says which partition a rule is in: a literal for each PARTITION KEY
// column. Values that SQL's `=` finds equal, such as 5 and 5.0, have the same one.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "ext/host/host.h"
#include "ext/tables/rules/key_set.h"

namespace cel::sql::rules {

// With the byte that ends it.
std::string partitionLiteralOf(sqlite3_value* value);

// What the keys start with in each partition that may have the `wanted` values. There is one of
// those for each PARTITION KEY column, or a null pointer for any value.
std::vector<std::string> findPartitions(KeySet& keys, std::span<sqlite3_value* const> wanted);

}  // namespace cel::sql::rules
