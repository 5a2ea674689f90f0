#pragma once

#include <absl/time/internal/cctz/include/cctz/time_zone.h>

#include "civil_time.h"
