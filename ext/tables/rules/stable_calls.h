// Keys outlive the process that wrote them, so they must hold nothing that another process could
// work out differently. `name == "İ".lower()` has a constant on its right, but ICU says what it is;
// other constants depend on time zone data, on RE2, or on what a connection has defined.
#pragma once

#include "engine/analysis/restriction.h"

namespace cel::sql::rules {

// What a matching event must satisfy everywhere and in every release. `tree` is not folded.
Restriction lastingRestrictionOf(Context& context, const CheckedTree& tree);

// Whether the connection has defined a function that may take the place of one that keys rely on.
bool hidesStableFunctions(const Registry& functions);

}  // namespace cel::sql::rules
