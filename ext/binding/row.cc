#include "ext/binding/row.h"

#include "engine/base/concat.h"
#include "engine/base/wording.h"
#include "engine/stored/readings.h"
#include "engine/syntax/diagnostics.h"
#include "ext/binding/results.h"

namespace cel::sql {

bool Row::isOddMatch(Value result) const {
  // No row could make a map literal a match, and a document in the expression's place is one.
  if (expression_.program().isMapLiteral()) {
    throwMisuse("a match needs a bool, not map; the expression comes first, and then the document");
  }
  result = asCondition(context_, withoutOptional(context_, result));
  if (result.is(Kind::Bool) || result.is(Kind::Null) || result.isError()) return result.isTrue();
  // An empty cell is how a CSV file writes null.
  if (result.isStored() && result.is(Kind::String) && result.asText().empty()) return false;
  const std::string_view advice = result.is(Kind::Int) ? wording().passFlag : "use cel_eval";
  throwMisuse(showAt(
      expression_.program().source(), expression_.program().rootOffset(),
      concat("a match needs a bool, not ", shortTypeName(result), "; compare it, or ", advice)));
}

std::string Row::describe(Value error) const {
  try {
    return expression_.program().describeError(context_, error);
  } catch (const Failure& failure) {  // Showing a value may be the first to read its damaged part.
    if (failure.cause() != Failure::Cause::BadData) throw;
    return failure.what();
  }
}

void Row::raise(Value error) const { throwBadData(describe(error)); }

}  // namespace cel::sql
