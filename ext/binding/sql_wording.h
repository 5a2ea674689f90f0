#pragma once

#include "engine/base/concat.h"
#include "engine/base/wording.h"

namespace cel::sql {

// The engine's advice, for someone who passes values from SQL.
inline constexpr Wording kSqlWording{
    .passAsJson = "pass it as 'name:json'",
    .passJson = "pass JSON as 'name:json'",
    .passFlag = "pass a 0 or 1 column as 'name:bool'",
    .passNow = "pass 'now:timestamp', datetime('now')",
    .guardMissing = "test with has() or use cel_try",
    .listOfFunctions = "cel_functions",
    .readMilliseconds = "write timestamp(x / 1000.0), or pass 'name:timestamp(ms)'",
    .readMillisecondDuration = "pass 'name:duration(ms)'",
    .passVariable =
        [](std::string_view quotedName) {
          return concat("pass it as ", quotedName,
                        ", value, or in a JSON object as the second argument");
        },
};

}  // namespace cel::sql
