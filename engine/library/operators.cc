// Arithmetic, comparison, membership and indexing.
#include <compare>

#include "engine/library/libraries.h"
#include "engine/stored/equality.h"
#include "engine/syntax/ast.h"
#include "engine/value/arithmetic.h"
#include "engine/value/containers.h"
#include "engine/value/time.h"

namespace cel {
namespace {

template <typename Operation>
Value onInts(Context& context, Arguments args) {
  return Operation::integers(context, args[0].asInt(), args[1].asInt());
}

template <typename Operation>
Value onUints(Context& context, Arguments args) {
  return Operation::integers(context, args[0].asUint(), args[1].asUint());
}

template <typename Operation>
Value onDoubles(Context& /*context*/, Arguments args) {
  return Value::real(Operation::doubles(args[0].toDouble(), args[1].toDouble()));
}

template <typename Operation>
Value onDurations(Context& context, Arguments args) {
  const Value nanos = Operation::integers(context, args[0].asNanos(), args[1].asNanos());
  return nanos.isError() ? durationRangeError(context) : Value::duration(nanos.asInt());
}

template <typename Operation>
std::vector<Function::Variant> onNumbers(std::initializer_list<Function::Variant> others = {}) {
  std::vector<Function::Variant> variants{
      {"(int, int) -> int", onInts<Operation>},
      {"(uint, uint) -> uint", onUints<Operation>},
      {"(double, number) -> double", onDoubles<Operation>},
      {"(number, double) -> double", onDoubles<Operation>},
  };
  variants.insert(variants.end(), others);
  return variants;
}

// Appends in place where it can, so that building a value piece by piece takes linear time.
template <typename Item>
std::span<const Item> concatenate(Context& context, std::span<const Item> a,
                                  std::span<const Item> b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  const Item* end = a.data() + a.size();
  const size_t size = a.size() + b.size();
  Arena& arena = context.arena();
  if (end == b.data() && arena.holdsLatest(a.data(), b.data() + b.size())) return {a.data(), size};
  context.spend(b.size_bytes() / kBytesScannedPerStep);
  if (size <= INT32_MAX && arena.extend(end, b.size_bytes())) {
    std::copy(b.begin(), b.end(), const_cast<Item*>(end));
    return {a.data(), size};
  }
  context.spend(a.size_bytes() / kBytesScannedPerStep);
  Item* joined = arena.allocate<Item>(size);
  std::copy(b.begin(), b.end(), std::copy(a.begin(), a.end(), joined));
  return {joined, size};
}

Value addTexts(Context& context, Arguments args) {
  const std::span<const char> joined =
      concatenate<char>(context, args[0].asText(), args[1].asText());
  const std::string_view text(joined.data(), joined.size());
  return args[0].is(Kind::String) ? Value::string(text) : Value::bytes(text);
}

Value addLists(Context& context, Arguments args) {
  const std::span<const Value> left = listItems(context, args[0]);
  return Value::list(concatenate(context, left, listItems(context, args[1])));
}

template <size_t TimestampIndex, int Sign>
Value shiftTimestamp(Context& context, Arguments args) {
  const Timestamp time = args[TimestampIndex].asTimestamp();
  const int64_t nanos = args[1 - TimestampIndex].asNanos();
  return makeTimestamp(context, time.seconds + Sign * (nanos / kNanosPerSecond),
                       time.nanos + Sign * (nanos % kNanosPerSecond));
}

Value subtractTimestamps(Context& context, Arguments args) {
  const Timestamp a = args[0].asTimestamp();
  const Timestamp b = args[1].asTimestamp();
  return makeDuration(context, a.seconds - b.seconds, a.nanos - b.nanos);
}

Value negateInt(Context& context, Arguments args) {
  return Subtract::integers<int64_t>(context, 0, args[0].asInt());
}

Value negateDouble(Context& /*context*/, Arguments args) {
  return Value::real(-args[0].asDouble());
}

Value logicalNot(Context& /*context*/, Arguments args) { return Value::boolean(!args[0].asBool()); }

template <bool WantsEqual>
Value testEquality(Context& context, Arguments args) {
  return Value::boolean(equalAsUsed(context, args[0], args[1]) == WantsEqual);
}

template <bool (*Holds)(std::partial_ordering)>
Function ordering(std::string_view symbol, Intrinsic intrinsic, std::string_view description,
                  std::string_view example) {
  const Implementation run = [](Context& context, Arguments args) {
    return Value::boolean(Holds(compare(context, args[0], args[1])));
  };
  return {.name = symbol,
          .description = description,
          .example = example,
          .result = "true",
          .intrinsic = intrinsic,
          .overloads = {{"(number, number) -> bool", run},
                        {"(string, string) -> bool", run},
                        {"(timestamp, timestamp) -> bool", run},
                        {"(duration, duration) -> bool", run},
                        {"(bytes, bytes) -> bool", run},
                        {"(bool, bool) -> bool", run}}};
}

Value inList(Context& context, Arguments args) {
  for (const Value item : listItems(context, args[1])) {
    context.spend(1);
    if (equalAsUsed(context, args[0], item)) return Value::boolean(true);
  }
  return Value::boolean(false);
}

Value inMap(Context& context, Arguments args) {
  return Value::boolean(!findKeyAsUsed(context, args[1], args[0]).is(Kind::Absent));
}

}  // namespace

Library operatorFunctions() {
  return {
      "standard",
      {
          {.name = "+",
           .description =
               "Adds numbers or times, or joins text or lists. Integer overflow is an error.",
           .example = "1 + 2.5",
           .result = "3.5",
           .intrinsic = Intrinsic::Add,
           .overloads = onNumbers<Add>({
               {"(string, string) -> string", addTexts},
               {"(bytes, bytes) -> bytes", addTexts},
               {"(list(A), list(A)) -> list(A)", addLists},
               {"(timestamp, duration) -> timestamp", shiftTimestamp<0, 1>},
               {"(duration, timestamp) -> timestamp", shiftTimestamp<1, 1>},
               {"(duration, duration) -> duration", onDurations<Add>},
           })},
          {.name = "-",
           .description = "Subtracts numbers or times.",
           .example = R"(timestamp("2024-03-02") - timestamp("2024-03-01"))",
           .result = R"("86400s")",
           .intrinsic = Intrinsic::Subtract,
           .overloads = onNumbers<Subtract>({
               {"(timestamp, timestamp) -> duration", subtractTimestamps},
               {"(timestamp, duration) -> timestamp", shiftTimestamp<0, -1>},
               {"(duration, duration) -> duration", onDurations<Subtract>},
           })},
          {.name = "*",
           .description = "Multiplies.",
           .example = "6 * 7",
           .result = "42",
           .intrinsic = Intrinsic::Multiply,
           .overloads = onNumbers<Multiply>()},
          {.name = "/",
           .description = "Divides. Two integers give an integer, rounded toward zero.",
           .example = "[7 / 2, 7 / 2.0]",
           .result = "[3,3.5]",
           .intrinsic = Intrinsic::Divide,
           .overloads = onNumbers<Divide>()},
          {.name = "%",
           .description = "The remainder, with the sign of the left side.",
           .example = "-7 % 3",
           .result = "-1",
           .intrinsic = Intrinsic::Modulo,
           .overloads = {{"(int, int) -> int", onInts<Modulo>},
                         {"(uint, uint) -> uint", onUints<Modulo>}}},
          {.name = "-",
           .description = "Negates.",
           .example = "-(1 + 2)",
           .result = "-3",
           .overloads = {{"(int) -> int", negateInt}, {"(double) -> double", negateDouble}}},
          {.name = "!",
           .description = "Logical not.",
           .example = "!(1 > 2)",
           .result = "true",
           .intrinsic = Intrinsic::Not,
           .overloads = {{"(bool) -> bool", logicalNot}}},
          {.name = "==",
           .description =
               "Equal. Numbers compare across their types, and lists and maps by content.",
           .example = "[1, 2] == [1.0, 2.0]",
           .result = "true",
           .intrinsic = Intrinsic::Equal,
           .leniency = Leniency::Values,
           .overloads = {{"(A, A) -> bool", testEquality<true>}}},
          {.name = "!=",
           .description = "Not equal. Unlike in SQL, null differs from every other value.",
           .example = "null != 5",
           .result = "true",
           .intrinsic = Intrinsic::NotEqual,
           .leniency = Leniency::Values,
           .overloads = {{"(A, A) -> bool", testEquality<false>}}},
          ordering<std::is_lt>("<", Intrinsic::Less, "Less than. Strings compare by code point.",
                               R"("Z" < "a")"),
          ordering<std::is_lteq>("<=", Intrinsic::LessOrEqual, "At most.", "2 <= 2.0"),
          ordering<std::is_gt>(">", Intrinsic::Greater, "Greater than.",
                               R"(duration("1h") > duration("59m"))"),
          ordering<std::is_gteq>(">=", Intrinsic::GreaterOrEqual, "At least.", "3u >= -3"),
          {.name = "in",
           .description = "Whether a value is an element of a list or a key of a map.",
           .example = R"("b" in ["a", "b"])",
           .result = "true",
           .intrinsic = Intrinsic::In,
           .leniency = Leniency::Values,
           .overloads = {{"(A, list(A)) -> bool", inList}, {"(K, map(K, V)) -> bool", inMap}}},
          {.name = kIndexOperator,
           .description =
               "An element, counting from 0, or the value for a key. A missing one is an error.",
           .example = R"({"a": [5, 6]}["a"][1])",
           .result = "6",
           .intrinsic = Intrinsic::Index,
           .leniency = Leniency::Values,
           // The evaluator has a node for it.
           .overloads = {{"(list(A), number) -> A", nullptr},
                         {"(map(K, V), K) -> V", nullptr},
                         {"(optional(list(A)), number) -> optional(A)", nullptr},
                         {"(optional(map(K, V)), K) -> optional(V)", nullptr}}},
      }};
}

}  // namespace cel
