// Turns a rule into conjunctions: series of terms, spelt as in key_format.h, such that an event
// that the rule matches passes every term of at least one.
//
//   id == 5 || tier in ["a", "b"] && size(name) > 3 && total > 100
//
//   .id =5        .tier ="a"  .total >100        .tier ="b"  .total >100
//
// To leave out a term only adds candidates. That is the way out of every difficulty here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ext/binding/expression.h"

namespace cel::sql::rules {

// Sorted, distinct, and never none. A rule that must run on every event has one, which is empty.
using Conjunctions = std::vector<std::string>;

inline bool isIndexed(const Conjunctions& conjunctions) { return !conjunctions[0].empty(); }

// A rule that does not compile is not indexed.
Conjunctions conjunctionsOf(std::string_view source, const Compiler& compiler);

}  // namespace cel::sql::rules
