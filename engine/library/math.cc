#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <functional>
#include <string_view>
#include <utility>

#include "engine/base/concat.h"
#include "engine/library/libraries.h"
#include "engine/stored/readings.h"
#include "engine/value/arithmetic.h"
#include "engine/value/compare.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

template <bool (*Wins)(std::partial_ordering)>
Value extreme(Context& context, Arguments args) {
  const std::span<const Value> numbers = args[0].is(Kind::List) ? args[0].asItems() : args;
  if (numbers.empty()) return context.fail("an empty list has no greatest or least number");
  Value best = readOrKeep(context, numbers[0], Kind::Double);
  for (const Value item : numbers) {
    const Value number = readOrKeep(context, item, Kind::Double);
    if (!number.isNumber()) return context.fail("expected a number, not {type}", number);
    const std::partial_ordering order = compareNumbers(number, best);
    if (order == std::partial_ordering::unordered && numbers.size() > 1) {
      return context.fail("NaN is neither greatest nor least");
    }
    if (Wins(order)) best = number;
  }
  return best.unmarked();
}

std::vector<Function::Variant> onNumbersOrList(Implementation run) {
  return {{"(int...) -> int", run},          {"(uint...) -> uint", run},
          {"(double...) -> double", run},    {"(number...) -> dyn", run},
          {"(list(int)) -> int", run},       {"(list(uint)) -> uint", run},
          {"(list(double)) -> double", run}, {"(list(number)) -> dyn", run}};
}

// One field may hold 7 in one row and 7.5 in the next, so an integer is given back as it is.
Value ceil(Context& /*context*/, Arguments args) {
  return args[0].is(Kind::Double) ? Value::real(std::ceil(args[0].asDouble())) : args[0];
}
Value floor(Context& /*context*/, Arguments args) {
  return args[0].is(Kind::Double) ? Value::real(std::floor(args[0].asDouble())) : args[0];
}
Value round(Context& /*context*/, Arguments args) {
  return args[0].is(Kind::Double) ? Value::real(std::round(args[0].asDouble())) : args[0];
}
Value trunc(Context& /*context*/, Arguments args) {
  return args[0].is(Kind::Double) ? Value::real(std::trunc(args[0].asDouble())) : args[0];
}

// Rounds the digits that the number prints with. The double nearest to 2.675 is a little below it,
// but whoever wrote 2.675 expects 2.68.
double roundDigits(double number, int64_t places) {
  constexpr int64_t kBeyondEveryDigit = 400;
  if (!std::isfinite(number) || places > kBeyondEveryDigit) return number;
  places = std::max(places, -kBeyondEveryDigit);
  std::array<char, 32> buffer{};
  char* end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(number),
                            std::chars_format::scientific)
                  .ptr;
  end = std::remove(buffer.data(), end, '.');
  const std::string_view text(buffer.data(), static_cast<size_t>(end - buffer.data()));
  const std::string_view digits = text.substr(0, text.find('e'));
  const int64_t kept = parseInt(text.substr(digits.size() + 1)).value_or(0) + 1 + places;
  if (kept >= std::ssize(digits)) return number;
  if (kept < 0) return std::copysign(0.0, number);
  const auto cut = static_cast<size_t>(kept);
  const uint64_t units =
      parseUint(digits.substr(0, cut)).value_or(0) + (digits[cut] >= '5' ? 1 : 0);
  return std::copysign(parseDouble(concat(units, "e", -places)).value_or(0), number);
}

template <typename Integer>
Value roundInteger(Context& context, Integer number, int64_t places) {
  uint64_t unit = 1;
  for (; places < 0; ++places) {
    if (__builtin_mul_overflow(unit, uint64_t{10}, &unit)) return numberValue(Integer{0});
  }
  const bool isNegative = std::cmp_less(number, 0);
  const auto bits = static_cast<uint64_t>(number);
  const uint64_t size = isNegative ? 0 - bits : bits;
  const uint64_t rest = size % unit;
  if (rest < unit - rest)
    return numberValue(static_cast<Integer>(isNegative ? bits + rest : bits - rest));
  const auto step = static_cast<Integer>(unit - rest);
  return isNegative ? Subtract::integers(context, number, step)
                    : Add::integers(context, number, step);
}

Value roundToPlaces(Context& context, Arguments args) {
  const int64_t places = args[1].asInt();
  if (args[0].is(Kind::Double)) return Value::real(roundDigits(args[0].asDouble(), places));
  return args[0].is(Kind::Int) ? roundInteger(context, args[0].asInt(), places)
                               : roundInteger(context, args[0].asUint(), places);
}

Value sqrt(Context& /*context*/, Arguments args) {
  return Value::real(std::sqrt(args[0].toDouble()));
}

Value isInf(Context& /*context*/, Arguments args) {
  return Value::boolean(std::isinf(args[0].toDouble()));
}
Value isNaN(Context& /*context*/, Arguments args) {
  return Value::boolean(std::isnan(args[0].toDouble()));
}
Value isFinite(Context& /*context*/, Arguments args) {
  return Value::boolean(std::isfinite(args[0].toDouble()));
}

Value abs(Context& context, Arguments args) {
  if (args[0].is(Kind::Double)) return Value::real(std::abs(args[0].asDouble()));
  if (args[0].is(Kind::Uint) || args[0].asInt() >= 0) return args[0];
  return Subtract::integers<int64_t>(context, 0, args[0].asInt());
}

Value sign(Context& /*context*/, Arguments args) {
  const double number = args[0].toDouble();
  if (std::isnan(number)) return args[0];
  const int result = (number > 0 ? 1 : 0) - (number < 0 ? 1 : 0);
  if (args[0].is(Kind::Double)) return Value::real(result);
  return args[0].is(Kind::Int) ? Value::integer(result) : Value::uinteger(number > 0 ? 1 : 0);
}

std::vector<Function::Variant> keepingNumberType(Implementation run) {
  return {{"(int) -> int", run}, {"(uint) -> uint", run}, {"(double) -> double", run}};
}

std::vector<Function::Variant> testingNumbers(Implementation run) {
  return {{"(double) -> bool", run}, {"(int) -> bool", run}, {"(uint) -> bool", run}};
}

Value bitsLike(Value model, uint64_t bits) {
  return model.is(Kind::Int) ? Value::integer(static_cast<int64_t>(bits)) : Value::uinteger(bits);
}

template <typename Combine>
std::vector<Function::Variant> combiningBits() {
  const Implementation run = [](Context& /*context*/, Arguments args) {
    return bitsLike(args[0], Combine{}(args[0].bits(), args[1].bits()));
  };
  return {{"(int, int) -> int", run}, {"(uint, uint) -> uint", run}};
}

Value bitNot(Context& /*context*/, Arguments args) { return bitsLike(args[0], ~args[0].bits()); }

template <bool IsLeft>
std::vector<Function::Variant> shiftingBits() {
  const Implementation run = [](Context& context, Arguments args) {
    if (args[1].asInt() < 0) return context.fail("the shift {} is negative", args[1]);
    const uint64_t bits = args[0].bits();
    const uint64_t count = args[1].bits();
    if (count >= 64) return bitsLike(args[0], 0);
    return bitsLike(args[0], IsLeft ? bits << count : bits >> count);
  };
  return {{"(int, int) -> int", run}, {"(uint, int) -> uint", run}};
}

}  // namespace

Library mathFunctions() {
  return {"math",
          {
              {.name = "math.greatest",
               .description = "The greatest of the arguments, or of a list.",
               .example = "math.greatest(2, 7.5, 4u)",
               .result = "7.5",
               .cost = kWalksList,
               .overloads = onNumbersOrList(extreme<std::is_gt>)},
              {.name = "math.least",
               .description = "The least of the arguments, or of a list.",
               .example = "math.least([2, -7, 4])",
               .result = "-7",
               .cost = kWalksList,
               .overloads = onNumbersOrList(extreme<std::is_lt>)},
              {.name = "math.ceil",
               .description = "Rounds up.",
               .example = "math.ceil(2.1)",
               .result = "3.0",
               .overloads = keepingNumberType(ceil)},
              {.name = "math.floor",
               .description = "Rounds down.",
               .example = "math.floor(-2.1)",
               .result = "-3.0",
               .overloads = keepingNumberType(floor)},
              {.name = "math.round",
               .description = "Rounds to the nearest, and a half away from zero.",
               .example = "math.round(2.5)",
               .result = "3.0",
               .overloads = keepingNumberType(round)},
              {.name = "math.round",
               .description = "Rounds to so many decimal places, or for a negative count to tens, "
                              "hundreds and so on.",
               .example = "[math.round(2.675, 2), math.round(1250, -2)]",
               .result = "[2.68,1300]",
               .cost = {20},
               .overloads = {{"(int, int) -> int", roundToPlaces},
                             {"(uint, int) -> uint", roundToPlaces},
                             {"(double, int) -> double", roundToPlaces}}},
              {.name = "math.trunc",
               .description = "Rounds toward zero.",
               .example = "math.trunc(-2.9)",
               .result = "-2.0",
               .overloads = keepingNumberType(trunc)},
              {.name = "math.abs",
               .description = "The absolute value.",
               .example = "math.abs(-4)",
               .result = "4",
               .overloads = keepingNumberType(abs)},
              {.name = "math.sign",
               .description = "-1, 0 or 1, in the argument's type.",
               .example = "math.sign(-0.5)",
               .result = "-1.0",
               .overloads = keepingNumberType(sign)},
              {.name = "math.sqrt",
               .description = "The square root, or NaN for a negative number.",
               .example = "math.sqrt(49)",
               .result = "7.0",
               .overloads = {{"(number) -> double", sqrt}}},
              {.name = "math.isInf",
               .description = "Whether it is an infinity.",
               .example = "math.isInf(-1.0 / 0.0)",
               .result = "true",
               .overloads = testingNumbers(isInf)},
              {.name = "math.isNaN",
               .description = "Whether it is NaN.",
               .example = "math.isNaN(math.sqrt(-1))",
               .result = "true",
               .overloads = testingNumbers(isNaN)},
              {.name = "math.isFinite",
               .description = "Whether it is neither an infinity nor NaN.",
               .example = "math.isFinite(1e300)",
               .result = "true",
               .overloads = testingNumbers(isFinite)},
              {.name = "math.bitAnd",
               .description = "Bitwise and.",
               .example = "math.bitAnd(12, 10)",
               .result = "8",
               .overloads = combiningBits<std::bit_and<>>()},
              {.name = "math.bitOr",
               .description = "Bitwise or.",
               .example = "math.bitOr(12, 10)",
               .result = "14",
               .overloads = combiningBits<std::bit_or<>>()},
              {.name = "math.bitXor",
               .description = "Bitwise exclusive or.",
               .example = "math.bitXor(12, 10)",
               .result = "6",
               .overloads = combiningBits<std::bit_xor<>>()},
              {.name = "math.bitNot",
               .description = "Inverts every bit.",
               .example = "math.bitNot(0)",
               .result = "-1",
               .overloads = {{"(int) -> int", bitNot}, {"(uint) -> uint", bitNot}}},
              {.name = "math.bitShiftLeft",
               .description = "Shifts left. Bits that fall off are lost.",
               .example = "math.bitShiftLeft(3, 4)",
               .result = "48",
               .overloads = shiftingBits<true>()},
              {.name = "math.bitShiftRight",
               .description = "Shifts right, filling with zeros even for a negative int.",
               .example = "math.bitShiftRight(-1, 60)",
               .result = "15",
               .overloads = shiftingBits<false>()},
          }};
}

}  // namespace cel
