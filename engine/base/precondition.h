// CEL_REQUIRE states what a caller must ensure. Checked builds stop when it does not hold, and
// release builds do not test it, so it must never stand in for checking input.
#pragma once

#include <cassert>

#define CEL_REQUIRE(condition) assert(condition)
