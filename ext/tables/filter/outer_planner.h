// Answers SQLite's xBestIndex: what a scan takes on from the outer query, and at what price.
#pragma once

#include <optional>

#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/or_branches.h"
#include "ext/tables/filter/outer_query.h"

namespace cel::sql {

// Fills in all of `info` but idxNum and idxStr. Nothing if an argument has no value yet. The
// hidden columns come after those of `base`.
std::optional<OuterQuery> planOuterQuery(sqlite3_index_info& info, const BaseTable& base,
                                         OrBranches& branches);

}  // namespace cel::sql
