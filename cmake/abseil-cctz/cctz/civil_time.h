// Where cctz is not packaged by itself, the copy within Abseil stands in for it.
#pragma once

#include <absl/time/internal/cctz/include/cctz/civil_time.h>

namespace cctz = absl::time_internal::cctz;
