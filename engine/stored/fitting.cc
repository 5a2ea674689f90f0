#include "engine/stored/fitting.h"

#include <algorithm>
#include <optional>

#include "engine/stored/readings.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

enum class WholeDoubles : uint8_t { Keep, AsIntegers };

Value asWholeNumber(Value value, uint32_t kinds) {
  if (!value.is(Kind::Double)) return Value::absent();
  if (const std::optional<int64_t> whole = exactInt(value);
      whole && (kinds & bitOf(Kind::Int)) != 0) {
    return Value::integer(*whole);
  }
  const std::optional<uint64_t> whole = exactUint(value);
  return whole && (kinds & bitOf(Kind::Uint)) != 0 ? Value::uinteger(*whole) : Value::absent();
}

// A reading of `value` whose kind is among `kinds`, or absent.
Value fit(Context& context, Value value, uint32_t kinds, WholeDoubles wholeDoubles) {
  for (const Kind kind : {Kind::Double, Kind::Int, Kind::Uint, Kind::Bool, Kind::Timestamp,
                          Kind::List, Kind::Map, Kind::String}) {
    if ((kinds & bitOf(kind)) == 0) continue;
    value = readOrKeep(context, value, kind);
    break;
  }
  if ((kinds & bitOf(value.kind())) != 0 && !value.is(Kind::Opaque)) return value;
  return wholeDoubles == WholeDoubles::Keep ? Value::absent() : asWholeNumber(value, kinds);
}

bool fitAll(Context& context, const Overload& overload, std::span<const Value> arguments,
            WholeDoubles wholeDoubles, std::span<Value> fitted) {
  size_t guesses = 0;
  bool guessedAtNumber = false;
  for (size_t i = 0; i < arguments.size(); ++i) {
    fitted[i] = arguments[i];
    if (accepts(overload, i, arguments[i])) continue;
    fitted[i] =
        fit(context, arguments[i], overload.kindMasks[overload.parameterFor(i)], wholeDoubles);
    if (fitted[i].is(Kind::Absent)) return false;
    if (!fitted[i].is(Kind::Timestamp) && !fitted[i].is(Kind::Bool)) continue;
    ++guesses;
    guessedAtNumber = guessedAtNumber || arguments[i].isNumber();
  }
  // Any number can be a time, so something else must show that it is one. In `due - days`, with a
  // date as text and a count, nothing does.
  return guesses < 2 || !guessedAtNumber;
}

}  // namespace

const Overload* fitArguments(Context& context, std::span<const Overload* const> overloads,
                             std::span<Value> arguments) {
  const bool mayFit = std::any_of(arguments.begin(), arguments.end(), [](Value argument) {
    return argument.isStored() || argument.is(Kind::Double);
  });
  if (!mayFit) return nullptr;
  const std::span<Value> fitted = context.arena().copy(std::span<const Value>(arguments));
  // In two rounds, so that the text "7.0" divides as a double although the ints come first.
  for (const WholeDoubles wholeDoubles : {WholeDoubles::Keep, WholeDoubles::AsIntegers}) {
    for (const Overload* overload : overloads) {
      context.spend(arguments.size());
      if (!fitAll(context, *overload, arguments, wholeDoubles, fitted)) continue;
      std::copy(fitted.begin(), fitted.end(), arguments.begin());
      return overload;
    }
  }
  return nullptr;
}

}  // namespace cel
