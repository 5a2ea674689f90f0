// A database has no bools, times, lists or maps, so programs store them as numbers and text. A
// value that comes from there without a type is marked as stored, and each use reads it as that use
// needs.
//
//   done = 1, data = '{"k": 5}'
//
//   done == 1       1 == 1             The use has a meaning for the value as it is.
//   size(data)      8
//   !done           !true              It has none, so another reading is tried.
//   data.k          {"k": 5}.k
//   done > "a"      1 > "a", an error  No reading fits, and the value stays as it is.
//
// The mark is a bit in the Value, so it goes wherever the value goes: through `let`, `?:`, a list
// or a folded constant. The evaluator's fast paths ignore it. It is looked at only where the
// alternative is an error, or where values of unlike kinds would be called unequal. What is
// computed from a stored value, or read from within one, is not marked.
#pragma once

#include <span>
#include <string_view>

#include "engine/value/context.h"
#include "engine/value/value.h"

namespace cel {

// A stored value as a value of another kind, or absent if it is not stored or does not fit.
//
//   wanted       reads
//   Bool         what readAsBool() does
//   Timestamp    what readAsTimestamp() does
//   any number   text that mayBeNumericText(); the result is whichever sort of number it spells
//   List or Map  text or bytes that hold a JSON array or object; the result is whichever they hold
//   String       a list or map from storedJson(), as the text that it came from
//
// JSON is parsed once in an evaluation, into the context's arena.
Value readStored(Context& context, Value value, Kind wanted);

// Every reading of `value` but itself, in the context's arena. There are none unless it is stored.
// `value == x` and the orderings hold only if they hold for `value` or one of these, as for values
// that are not stored, so whoever indexes by value must try each.
std::span<const Value> otherReadings(Context& context, Value value);

// The reading that a use needs if there is one, or else `value` itself.
inline Value readOrKeep(Context& context, Value value, Kind wanted) {
  if (!value.isStored()) return value;
  const Value reading = readStored(context, value, wanted);
  return reading.is(Kind::Absent) ? value : reading;
}
inline Value asCondition(Context& context, Value value) {
  return readOrKeep(context, value, Kind::Bool);
}
inline Value asContainer(Context& context, Value value) {
  return readOrKeep(context, value, Kind::Map);
}

// Marks the root of a document that the host has read from `text`, because the database called it
// JSON. The database may forget that, so the root can still be read as `text`, which must last as
// long as the root is used.
Value storedJson(Value root, std::string_view text);

}  // namespace cel
