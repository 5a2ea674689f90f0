// The two halves of the aggregate cel_shape.
#pragma once

#include "ext/host/boundary.h"

namespace cel::sql {

void addToShape(sqlite3_context* call, SqlArguments arguments);
void finishShape(sqlite3_context* call) noexcept;

}  // namespace cel::sql
