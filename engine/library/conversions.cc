// The functions named after types.
#include <cmath>

#include "engine/base/ascii.h"
#include "engine/base/utf8.h"
#include "engine/library/libraries.h"
#include "engine/stored/readings.h"
#include "engine/value/numbers.h"
#include "engine/value/scalar_text.h"
#include "engine/value/time.h"

namespace cel {
namespace {

Value identity(Context& /*context*/, Arguments args) { return args[0]; }

Value rangeError(Context& context, Value value, std::string_view type) {
  return context.fail("{} is out of range for {text}", value, Value::string(type));
}

Value textError(Context& context, Value text, std::string_view type) {
  return context.fail("cannot convert {} to {text}", text, Value::string(type));
}

Value truncated(Value number) {
  return number.is(Kind::Double) ? Value::real(std::trunc(number.asDouble())) : number;
}

Value numberToInt(Context& context, Arguments args) {
  const std::optional<int64_t> whole = exactInt(truncated(args[0]));
  // The specification leaves out both ends of the range for a double.
  const bool isLowestDouble = args[0].is(Kind::Double) && args[0].asDouble() == -0x1p63;
  return whole && !isLowestDouble ? Value::integer(*whole) : rangeError(context, args[0], "int");
}

Value numberToUint(Context& context, Arguments args) {
  const std::optional<uint64_t> whole = exactUint(truncated(args[0]));
  return whole && args[0].toDouble() >= 0 ? Value::uinteger(*whole)
                                          : rangeError(context, args[0], "uint");
}

Value numberToDouble(Context& /*context*/, Arguments args) {
  return Value::real(args[0].toDouble());
}

// A column of text may hold a whole number as "4.0".
Value convertNumericText(Context& context, Value text, Implementation convert,
                         std::string_view type) {
  Value number = readStored(context, text, Kind::Double);
  return number.isNumber() ? convert(context, {&number, 1}) : textError(context, text, type);
}

Value stringToInt(Context& context, Arguments args) {
  const std::optional<int64_t> number = parseInt(args[0].asText());
  return number ? Value::integer(*number)
                : convertNumericText(context, args[0], numberToInt, "int");
}

Value stringToUint(Context& context, Arguments args) {
  const std::optional<uint64_t> number = parseUint(args[0].asText());
  return number ? Value::uinteger(*number)
                : convertNumericText(context, args[0], numberToUint, "uint");
}

Value stringToDouble(Context& context, Arguments args) {
  const std::string_view text = args[0].asText();
  std::optional<double> number = parseDouble(text);
  if (!number) number = parseHexDouble(text);
  if (!number) return textError(context, args[0], "double");
  if (std::isinf(*number) && !isLetter(text.back())) return rangeError(context, args[0], "double");
  return Value::real(*number);
}

Value stringToBool(Context& context, Arguments args) {
  const auto isAnyOf = [&](std::initializer_list<std::string_view> spellings) {
    return std::find(spellings.begin(), spellings.end(), args[0].asText()) != spellings.end();
  };
  if (isAnyOf({"true", "True", "TRUE", "t", "T", "1"})) return Value::boolean(true);
  if (isAnyOf({"false", "False", "FALSE", "f", "F", "0"})) return Value::boolean(false);
  return textError(context, args[0], "bool");
}

Value timestampToInt(Context& /*context*/, Arguments args) {
  return Value::integer(args[0].asTimestamp().seconds);
}

Value durationToInt(Context& /*context*/, Arguments args) {
  return Value::integer(args[0].asNanos());
}

Value scalarToString(Context& context, Arguments args) {
  return context.makeString(ScalarText().of(args[0]));
}

Value bytesToString(Context& context, Arguments args) {
  const std::string_view bytes = args[0].asText();
  context.spend(bytes.size() / kBytesScannedPerStep);
  if (utf8::isValid(bytes)) return Value::string(bytes);
  return context.fail("cannot convert {} to string: invalid UTF-8", args[0]);
}

Value stringToBytes(Context& /*context*/, Arguments args) { return Value::bytes(args[0].asText()); }

Value stringToTimestamp(Context& context, Arguments args) {
  return parseTimestamp(context, args[0].asText());
}

Value intToTimestamp(Context& context, Arguments args) {
  return makeTimestamp(context, args[0].asInt());
}

Value doubleToTimestamp(Context& context, Arguments args) {
  return timestampOfSeconds(context, args[0].asDouble());
}

Value stringToDuration(Context& context, Arguments args) {
  context.spend(args[0].asText().size());
  return parseDuration(context, args[0].asText());
}

Value typeOf(Context& /*context*/, Arguments args) { return Value::type(typeName(args[0])); }

}  // namespace

Library conversionFunctions() {
  return {
      "standard",
      {
          {.name = "int",
           .description = "Converts to an int. A double loses its fraction.",
           .example = R"([int(2.9), int("42")])",
           .result = "[2,42]",
           .overloads = {{"(number) -> int", numberToInt}}},
          {.name = "int",
           .description = "Reads decimal digits; gives a timestamp's Unix seconds, or a duration's "
                          "nanoseconds.",
           .example = R"(int(timestamp("1970-01-02")))",
           .result = "86400",
           .cost = kWalksText,
           .overloads = {{"(string) -> int", stringToInt},
                         {"(timestamp) -> int", timestampToInt},
                         {"(duration) -> int", durationToInt}}},
          {.name = "uint",
           .description = "Converts to a uint.",
           .example = R"(uint("18446744073709551615"))",
           .result = "18446744073709551615",
           .cost = kWalksText,
           .overloads = {{"(number) -> uint", numberToUint}, {"(string) -> uint", stringToUint}}},
          {.name = "double",
           .description = "Converts to the nearest double.",
           .example = "double(7) / 2",
           .result = "3.5",
           .intrinsic = Intrinsic::ToDouble,
           .overloads = {{"(number) -> double", numberToDouble}}},
          {.name = "double",
           .description = "Reads a decimal number, NaN or Infinity.",
           .example = R"(double("2.5e3"))",
           .result = "2500.0",
           .cost = kWalksText,
           .intrinsic = Intrinsic::ToDouble,
           .overloads = {{"(string) -> double", stringToDouble}}},
          {.name = "string",
           .description = "Converts to a string. Bytes must be valid UTF-8.",
           .example = R"(string(12) + string(duration("1m")))",
           .result = R"("1260s")",
           .cost = {5},
           .overloads = {{"(string) -> string", identity},
                         {"(number) -> string", scalarToString},
                         {"(bool) -> string", scalarToString},
                         {"(timestamp) -> string", scalarToString},
                         {"(duration) -> string", scalarToString},
                         {"(bytes) -> string", bytesToString}}},
          {.name = "bytes",
           .description = "A string's UTF-8 bytes.",
           .example = R"(size(bytes("é")))",
           .result = "2",
           .overloads = {{"(bytes) -> bytes", identity}, {"(string) -> bytes", stringToBytes}}},
          {.name = "bool",
           .description = "Reads true, True, TRUE, t, T or 1, and the same spellings of false.",
           .example = R"(bool("TRUE"))",
           .result = "true",
           .overloads = {{"(bool) -> bool", identity}, {"(string) -> bool", stringToBool}}},
          {.name = "timestamp",
           .description = "Reads RFC 3339, the date formats of SQLite and its drivers, or Unix "
                          "seconds. No zone means UTC.",
           .example = R"(timestamp("2024-03-02 10:00+01:00"))",
           .result = R"("2024-03-02T09:00:00Z")",
           .cost = kWalksText,
           .intrinsic = Intrinsic::ToTimestamp,
           .overloads = {{"(string) -> timestamp", stringToTimestamp},
                         {"(int) -> timestamp", intToTimestamp},
                         {"(double) -> timestamp", doubleToTimestamp},
                         {"(timestamp) -> timestamp", identity}}},
          {.name = "duration",
           .description = "Reads numbers with the units d, h, m, s, ms, us and ns.",
           .example = R"(duration("1d1.5h"))",
           .result = R"("91800s")",
           .overloads = {{"(string) -> duration", stringToDuration},
                         {"(duration) -> duration", identity}}},
          {.name = "type",
           .description =
               "A value's type, which compares with the names int, string, list and so on.",
           .example = "type(1.5) == double",
           .result = "true",
           .overloads = {{"(A) -> type", typeOf}}},
          {.name = "dyn",
           .description = "The same value, with its type hidden from the checker.",
           .example = R"(dyn(1) == "a")",
           .result = "false",
           .overloads = {{"(A) -> dyn", identity}}},
      }};
}

}  // namespace cel
