// Conditions for values that a column may hold in several spellings. Each must take in all that the
// matching function of engine/stored/scalars.h reads.
#pragma once

#include <cstdint>

#include "ext/tables/filter/pushdown_key.h"

namespace cel::sql {

Condition spellingsOfBool(const SearchKey& key, bool value);

// How a value becomes a timestamp.
struct TimeReader {
  enum class Sort : uint8_t {
    Function,  // timestamp(x)
    Type,      // :timestamp, or a column with no type beside a timestamp
  };

  Sort sort;
  int64_t unit = 0;  // In nanoseconds, for a type that has one.
};

// The times from the second `first` to the end of the second `last`.
Condition spellingsOfTimes(const SearchKey& key, TimeReader reader, int64_t first, int64_t last);

}  // namespace cel::sql
