#include "engine/stored/fitting.h"

#include <algorithm>
#include <optional>

#include "engine/base/ascii.h"
#include "engine/stored/readings.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

// Which numbers may become another sort of number, where that is exact.
enum class Numbers : uint8_t { None, WholeDoubles, WholeDoublesAndIntegers };

// An operator's result has its operands' type, and `1 + 1u` is an error rather than a double.
Numbers convertibleFor(const Overload& overload) {
  return isNameStart(overload.function->name.front()) ? Numbers::WholeDoublesAndIntegers
                                                      : Numbers::WholeDoubles;
}

Value convertNumber(Value value, uint32_t kinds, Numbers convertible) {
  if (convertible == Numbers::None || !value.isNumber()) return Value::absent();
  if (!value.is(Kind::Double)) {
    const std::optional<double> real = exactDouble(value);
    const bool fits = real && (kinds & bitOf(Kind::Double)) != 0 &&
                      convertible == Numbers::WholeDoublesAndIntegers;
    return fits ? Value::real(*real) : Value::absent();
  }
  if (const std::optional<int64_t> whole = exactInt(value);
      whole && (kinds & bitOf(Kind::Int)) != 0) {
    return Value::integer(*whole);
  }
  const std::optional<uint64_t> whole = exactUint(value);
  return whole && (kinds & bitOf(Kind::Uint)) != 0 ? Value::uinteger(*whole) : Value::absent();
}

// A reading of `value` whose kind is among `kinds`, or absent.
Value fit(Context& context, Value value, uint32_t kinds, Numbers convertible) {
  for (const Kind kind : {Kind::Double, Kind::Int, Kind::Uint, Kind::Bool, Kind::Timestamp,
                          Kind::List, Kind::Map, Kind::String}) {
    if ((kinds & bitOf(kind)) == 0) continue;
    value = readOrKeep(context, value, kind);
    break;
  }
  if ((kinds & bitOf(value.kind())) != 0 && !value.is(Kind::Opaque)) return value;
  return convertNumber(value, kinds, convertible);
}

bool fitAll(Context& context, const Overload& overload, std::span<const Value> arguments,
            Numbers convertible, std::span<Value> fitted) {
  size_t guesses = 0;
  bool guessedAtNumber = false;
  for (size_t i = 0; i < arguments.size(); ++i) {
    fitted[i] = arguments[i];
    if (accepts(overload, i, arguments[i])) continue;
    fitted[i] =
        fit(context, arguments[i], overload.kindMasks[overload.parameterFor(i)], convertible);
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
    return argument.isStored() || argument.isNumber();
  });
  if (!mayFit) return nullptr;
  const std::span<Value> fitted = context.arena().copy(std::span<const Value>(arguments));
  // In two rounds, so that the text "7.0" divides as a double although the ints come first.
  for (const bool convertsNumbers : {false, true}) {
    for (const Overload* overload : overloads) {
      context.spend(arguments.size());
      const Numbers convertible = convertsNumbers ? convertibleFor(*overload) : Numbers::None;
      if (!fitAll(context, *overload, arguments, convertible, fitted)) continue;
      std::copy(fitted.begin(), fitted.end(), arguments.begin());
      return overload;
    }
  }
  return nullptr;
}

}  // namespace cel
