// What must be true of a row for a filter to match it, in CEL's own terms. pushdown.h then says as
// much of that in SQL as it safely can.
#pragma once

#include <optional>
#include <vector>

#include "ext/binding/expression.h"
#include "ext/tables/filter/json_path.h"

namespace cel::sql {

// A column, or a path within one.
struct Subject {
  const Expression::Binding* binding = nullptr;
  JsonPath path;
  bool isParsedAsTimestamp = false;  // It is within timestamp().

  bool operator==(const Subject&) const = default;
};

struct Bound {
  Value value;
  bool isInclusive;
};

// Its values are constants of the expression.
struct Restriction {
  enum class Form : uint8_t {
    All,      // Of `parts`. With none, it restricts nothing.
    Any,      // Of `parts`.
    OneOf,    // The subject equals one of `values`.
    Differs,  // From values[0].
    Prefix,   // It starts with values[0].
    Range,
  };

  Form form = Form::All;
  std::vector<Restriction> parts = {};
  Subject subject = {};
  std::vector<Value> values = {};
  std::optional<Bound> lower = {};
  std::optional<Bound> upper = {};
};

Restriction restrictionOf(const Expression& filter);

}  // namespace cel::sql
